namespace ModCsa.Formats.Writers;

/// <summary>Hands over the pieces of something in order, so that they need not all be in memory. Each call gives them all again.</summary>
internal delegate void Pieces<out T>(Action<T> take);
