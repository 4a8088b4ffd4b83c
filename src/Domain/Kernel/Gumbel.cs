namespace ModCsa.Kernel;

/// <summary>Ready-made draws of Gumbel noise. The option with the highest gain plus such noise is a Boltzmann sample.</summary>
internal static class Gumbel
{
    public const int Length = 4096;

    public static float[] Table { get; } = Draw();

    private static float[] Draw()
    {
        var table = new float[Length];
        var order = new int[Length];
        Numbering.Singletons(order);
        new RandomStream(0, 0).Shuffle(order);
        for (var index = 0; index < Length; index++)
        {
            table[index] = (float)-PortableMath.Log(-PortableMath.Log((order[index] + 0.5) / Length));
        }

        return table;
    }
}
