using ModCsa.Bounds;
using ModCsa.Domain.Tests.Objectives;

namespace ModCsa.Domain.Tests.Bounds;

public sealed class SavedProofTests
{
    private static readonly Graph Hard = ProverTests.Hard;
    private static readonly ProofRequest Request = RequestFor(Hard);

    [Fact]
    public void A_proof_that_is_killed_after_every_save_repeats_no_round_and_reaches_the_same_verdict()
    {
        var undisturbed = Prover.Prove(Request, default).Verdict;
        StoredProof? saved = null;
        var (runs, runsInTree) = (0, 0);
        for (; runs < 5000 && NextSave(Request, saved) is { } next; runs++)
        {
            var (before, after) = (saved is null ? [] : RoundsOf(saved), RoundsOf(next));
            Assert.True(next.UpperBound <= (saved?.UpperBound ?? 1));
            Assert.True(after.Length == 1 ? after[0] == before.Sum() + 1 : after.Length >= before.Length && after.Sum() > before.Sum());
            runsInTree += before.Length > 1 ? 1 : 0;
            saved = next;
        }

        var verdict = Verifier.Verify(Hard, Prover.Prove(Request with { Earlier = saved }, default).Certificate);
        Assert.InRange(runs, 20, 4999);
        Assert.True(runsInTree > 0);
        Assert.True(verdict.IsOptimal);
        Assert.Equal(undisturbed.UpperBound, verdict.UpperBound);
    }

    [Fact]
    public void A_certificate_alone_is_carried_on()
    {
        var saved = AfterRounds(Request, 30) with { State = [] };
        var next = NextSave(Request, saved)!;
        Assert.True(next.UpperBound <= saved.UpperBound && saved.UpperBound < NextSave(Request, null)!.UpperBound);
        Assert.True(Prover.Prove(Request with { Earlier = saved }, default).Verdict.IsOptimal);
    }

    [Fact]
    public void An_interrupted_proof_gets_the_rest_of_its_time_and_one_that_ended_gets_it_anew()
    {
        var saved = AfterRounds(Request, 3);
        var state = ProverState.Read(saved.State, Hard.NodeCount)!;
        var usedUp = Request with { Earlier = saved with { State = (state with { Spent = Request.Time }).Write() }, Saving = new(TimeSpan.MaxValue, _ => { }) };

        var ended = Prover.Prove(usedUp, default);

        Assert.True(state.Spent > TimeSpan.Zero);
        Assert.Equal(saved.UpperBound, ended.Verdict.UpperBound.RoundUp());
        Assert.True(Prover.Prove(usedUp with { Time = Request.Time / 2 }, default).Verdict.IsOptimal);
        Assert.True(Prover.Prove(Request with { Earlier = saved with { State = ended.State } }, default).Verdict.IsOptimal);
    }

    [Fact]
    public void A_damaged_or_foreign_proof_gives_a_true_bound()
    {
        var best = Prover.Prove(Request, default).Verdict.Score.RoundUp();
        var saved = AfterRounds(Request, 20);
        var random = new Random(1);
        var other = RequestFor(ProverTests.Unweighted(RandomNetwork.Of(36, 130, seed: 5)));
        var state = ProverState.Read(saved.State, Hard.NodeCount)!;
        var boastful = state with { Progress = [state.Progress[0] with { IsFinished = true, Bounds = [0, 0, 0] }] };
        StoredProof[] whole =
        [
            AfterRounds(other, 20), AfterRounds(Request with { Resolution = 3 }, 3), new([], 0),
            saved with { UpperBound = 0, State = boastful.Write() }, saved with { Certificate = saved.Certificate[..^50], State = saved.State[..^3] },
        ];
        var damaged = Enumerable.Range(0, 150).Select(index =>
            index % 2 == 0 ? saved with { Certificate = Damaged(saved.Certificate) } : saved with { State = Damaged(saved.State) });

        Assert.All(whole, earlier => Assert.Equal(best, Prover.Prove(Request with { Earlier = earlier }, default).Verdict.UpperBound.RoundUp()));
        Assert.All(damaged, earlier => Assert.True(NextSave(Request, earlier)!.UpperBound >= best));

        byte[] Damaged(byte[] bytes)
        {
            byte[] copy = [.. bytes];
            copy[random.Next(random.Next(2) == 0 ? Math.Min(300, copy.Length) : copy.Length)] ^= (byte)random.Next(1, 256);
            return copy;
        }
    }

    [Fact]
    public void However_long_a_proof_runs_its_relaxations_and_its_tree_stay_within_its_allowance()
    {
        const long Allowance = 4_000_000;
        var graph = ProverTests.Unweighted(RandomNetwork.Of(60, 300, seed: 1));
        var model = new PairModel(new PairScores(graph, Objective.Modularity, 1));
        var stop = new CancellationTokenSource();
        var root = new Tightening(model, Branch.Root(model, new int[graph.NodeCount]) with { MaxEntries = 2000 }, 1, new Deadline(Request.Time, default));
        for (var round = 0; round < 100 && root.Round(); round++)
        {
            Assert.InRange(root.Entries, 1, 2000);
        }

        // The tree fills up long before these answers are in.
        var (answers, largest) = (0, 0);
        var tree = new BranchTree(root.Handover() with { IsStalled = true });
        var pool = new ProverTests.Pool(new BranchSolver(graph, new SearchOptions()), (request, _) =>
        {
            var branch = new Tightening(model, Branch.Read(request, graph.NodeCount), 1, new Deadline(Request.Time, default));
            branch.Round();
            branch.Round();
            lock (stop)
            {
                largest = Math.Max(largest, branch.Entries);
                if (++answers == 120)
                {
                    stop.Cancel();
                }
            }

            return (branch.Handover() with { IsStalled = true }).ToBytes();
        });
        var header = CertificateWriter.Header(graph, Objective.Modularity, 1);
        var earlier = new StoredProof(CertificateWriter.Certificate(header, root.Labels, [], tree.Write), 1)
        {
            State = new ProverState(default, default, root.Labels, [.. tree.Ends]).Write(),
        };
        var request = RequestFor(graph) with { Pool = pool, MemoryBytes = Allowance, Earlier = earlier, Saving = new(TimeSpan.MaxValue, _ => { }) };

        var proven = Prover.Prove(request, stop.Token);

        var limit = ProofMemory.TreeBytes(Allowance);
        Assert.InRange(proven.Certificate.Length + proven.State.Length, limit / 2, limit);
        Assert.InRange(largest, 2000, ProofMemory.BranchEntries(Allowance));
        Assert.True(proven.Stop is ProofStop.TreeFull or ProofStop.Cancelled);

        var withLess = Prover.Prove(request with { MemoryBytes = Allowance / 4, Earlier = new(proven.Certificate, 1) { State = proven.State } }, default);
        Assert.Equal((ProofStop.TreeFull, proven.Verdict.UpperBound), (withLess.Stop, withLess.Verdict.UpperBound));
    }

    private static ProofRequest RequestFor(Graph graph) =>
        new(graph, Objective.Modularity, 1, new int[graph.NodeCount], TimeSpan.FromMinutes(5)) { Threads = 1, Adopt = labels => labels };

    private static int[] RoundsOf(StoredProof proof) => [.. ProverState.Read(proof.State, Hard.NodeCount)!.Progress.Select(end => end.Rounds)];

    private static StoredProof AfterRounds(ProofRequest request, int rounds) =>
        Enumerable.Range(0, rounds).Aggregate((StoredProof?)null, (saved, _) => NextSave(request, saved))!;

    /// <summary>All that a killed run leaves: its first save with new work in it. Null if it closed the gap before that.</summary>
    private static StoredProof? NextSave(ProofRequest request, StoredProof? earlier)
    {
        using var stop = new CancellationTokenSource();
        StoredProof? first = null;
        Prover.Prove(request with { Earlier = earlier, Saving = new ProofSaving(TimeSpan.Zero, Save) }, stop.Token);
        return first;

        void Save(StoredProof proof)
        {
            if (first is null && (earlier is null || Rounds(proof) != Rounds(earlier) || proof.UpperBound < earlier.UpperBound))
            {
                first = proof;
                stop.Cancel();
            }
        }

        int? Rounds(StoredProof proof) => ProverState.Read(proof.State, request.Graph.NodeCount)?.Progress.Sum(end => end.Rounds);
    }
}
