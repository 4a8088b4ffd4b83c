namespace ModCsa.Host.Service;

/// <summary>What the service refuses to exceed.</summary>
/// <param name="UploadBytes">One request's files together, and each file after decompression.</param>
/// <param name="Queued">Jobs waiting to run.</param>
/// <param name="Running">Jobs sharing the workers.</param>
/// <param name="MemoryBytes">The estimates of all running jobs together, and so of any one job.</param>
internal sealed record ServiceLimits(long UploadBytes, int Queued, int Running, long MemoryBytes);
