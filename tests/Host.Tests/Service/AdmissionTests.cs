using ModCsa.Host.Service;
using ModCsa.Host.Service.Jobs;

namespace ModCsa.Host.Tests.Service;

public sealed class AdmissionTests
{
    private static readonly ServiceLimits Limits = new(UploadBytes: 0, Queued: 10, Running: 3, MemoryBytes: 100);

    [Fact]
    public void The_oldest_job_starts_first() => Assert.Equal(0, Admission.Next([(1, 50), (2, 1)], [(0, 50)], Limits));

    [Fact]
    public void Nothing_starts_when_every_place_is_taken() => Assert.Equal(-1, Admission.Next([(3, 1)], [(0, 1), (1, 1), (2, 1)], Limits));

    [Fact]
    public void A_small_job_passes_one_that_waits_for_memory() => Assert.Equal(2, Admission.Next([(1, 80), (2, 30), (3, 20)], [(0, 50)], Limits));

    [Fact]
    public void Jobs_that_pass_never_take_the_room_that_the_waiting_one_needs() => Assert.Equal(-1, Admission.Next([(1, 80), (3, 10)], [(0, 50), (2, 15)], Limits));

    [Fact]
    public void A_job_accepted_under_a_higher_limit_runs_alone()
    {
        Assert.Equal(-1, Admission.Next([(1, 150), (2, 1)], [(0, 1)], Limits));
        Assert.Equal(0, Admission.Next([(1, 150), (2, 1)], [], Limits));
    }
}
