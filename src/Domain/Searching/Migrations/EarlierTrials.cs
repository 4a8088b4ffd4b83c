namespace ModCsa.Searching.Migrations;

/// <summary>States 1 and 2 know five kinds of trial, and tell the others apart by a trial's number, its parents and a temperature.</summary>
internal static class EarlierTrials
{
    /// <remarks>They store every fresh trial under the number that a founder has now.</remarks>
    public static TrialKind KindOf(TrialKind stored, long number, int parents, double temperature, Problem problem) => stored switch
    {
        TrialKind.Founder when temperature > 0 => TrialKind.Polish,
        TrialKind.Founder when parents > 0 => TrialKind.Initial,
        TrialKind.Founder => Trial.Random(number, problem).Kind,
        TrialKind.CoreCrossover when temperature > 0 => TrialKind.CopyAnnealing,
        _ => stored,
    };
}
