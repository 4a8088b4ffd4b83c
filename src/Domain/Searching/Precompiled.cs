using ModCsa.Kernel;
using ModCsa.Objectives;

namespace ModCsa.Searching;

/// <summary>
/// Never called. The ReadyToRun compiler cannot follow <see cref="Model.Use{TResult}"/>, a generic virtual call, so it would leave the
/// whole kernel to start as unoptimised code. Naming each objective's runner here has it precompiled.
/// </summary>
internal static class Precompiled
{
    public static TrialRunner[] Runners(Problem problem) =>
    [
        .. Both<Potts<Symmetric>>(problem), .. Both<Potts<Asymmetric>>(problem), .. Both<StratifiedPotts>(problem), .. Both<MapEquation>(problem),
        .. Both<Anchored<Potts<Symmetric>>>(problem), new TrialRunner<Anchored<Potts<Asymmetric>>>(problem, default, null),
        new TrialRunner<Anchored<StratifiedPotts>>(problem, default, null),
        .. Both<PlantedPartition>(problem), new TrialRunner<PartitionDensity>(problem, default, null),
    ];

    private static TrialRunner[] Both<TObjective>(Problem problem)
        where TObjective : struct, IObjective =>
        [new TrialRunner<TObjective>(problem, default, null), new TrialRunner<Limited<TObjective>>(problem, default, null)];
}
