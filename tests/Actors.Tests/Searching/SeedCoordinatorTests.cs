using Akka.Actor;
using Akka.TestKit.Xunit2;
using ModCsa.Actors.Pooling;
using ModCsa.Actors.Searching;
using ModCsa.Searching;

namespace ModCsa.Actors.Tests.Searching;

public sealed class SeedCoordinatorTests() : TestKit("akka.loglevel = OFF, akka.test.single-expect-default = 60s")
{
    private readonly Workload _workload = new(Runs.Problem(nodes: 30));

    [Fact]
    public void It_passes_each_result_on_once_and_stops_after_the_last_of_its_seed()
    {
        var pool = CreateTestProbe();
        var coordinator = ChildActorOf(Producer.Of(() => new SeedCoordinator(pool)));
        Watch(coordinator);
        var (first, last) = (Assign(0), Assign(1, endsBatch: true));

        coordinator.Tell(new OfferWork([first]));
        Assert.Equal([first], pool.ExpectMsg<OfferWork>().Items);
        coordinator.Tell(Done(first));
        coordinator.Tell(Done(first));
        coordinator.Tell(new OfferWork([last]));
        coordinator.Tell(Done(last));

        ExpectMsg(Done(first));
        ExpectMsg(Done(last));
        ExpectTerminated(coordinator);
    }

    [Fact]
    public void It_passes_on_a_trial_that_the_pool_has_given_up()
    {
        var pool = CreateTestProbe();
        var coordinator = ChildActorOf(Producer.Of(() => new SeedCoordinator(pool)));
        var trial = Assign(0, endsBatch: true);
        coordinator.Tell(new OfferWork([trial]));
        Assert.Equal([trial], pool.ExpectMsg<OfferWork>().Items);
        pool.Reply(new WorkFailed(trial, "Out of memory."));

        ExpectMsg(new WorkFailed(trial, "Out of memory."));
    }

    private static TrialDone Done(Assignment assignment) => new(assignment, new TrialResult(assignment.Order, null, 1, 1, false), TimeSpan.Zero);

    private Assignment Assign(long number, bool endsBatch = false) =>
        new(_workload, new Trial(number, TrialKind.Founder, []) { Batch = 0, EndsBatch = endsBatch }, number);
}
