using ModCsa.Objectives;

namespace ModCsa.Searching;

/// <summary>
/// Never called. The ReadyToRun compiler cannot follow <see cref="Model.Use{TResult}"/>, a generic virtual call, so it would leave the
/// whole kernel to start as unoptimised code. Naming each objective's runner here has it precompiled.
/// </summary>
internal static class Precompiled
{
    public static TrialRunner[] Runners(Problem problem) =>
        [new TrialRunner<Potts>(problem, default), new TrialRunner<MapEquation>(problem, default), new TrialRunner<PartitionDensity>(problem, default)];
}
