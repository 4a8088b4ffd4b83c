using ModCsa.Bounds;

namespace ModCsa.Tests;

/// <summary>The prover's parts with a root that splits after a few rounds, so that small graphs get a tree of branches.</summary>
internal static class EarlySplit
{
    /// <summary>It adopts a better partition as it is, if the request adopts any.</summary>
    public static byte[] Certificate(ProofRequest request, int rootRounds)
    {
        var model = new PairModel(new PairScores(request.Graph, request.Objective, request.Resolution));
        var deadline = new Deadline(request.Time, CancellationToken.None);
        var root = new Tightening(model, Branch.Root(model, [.. request.Labels]), threads: 1, deadline);
        for (var round = 0; round < rootRounds; round++)
        {
            root.Round();
        }

        var pool = request.Pool ?? new LocalBranchPool(new BranchSolver(new Lazy<PairModel>(model)), threads: 2, CancellationToken.None);
        var tree = new BranchTree(root.Handover());
        var branching = new Branching(model, tree, root.Labels, pool, deadline);
        while (branching.Step())
        {
        }

        var header = CertificateWriter.Header(request.Graph, request.Objective, request.Resolution);
        return CertificateWriter.Certificate(header, request.Adopt is null ? request.Labels : branching.Best.Labels, model.Listed, tree.Write);
    }
}
