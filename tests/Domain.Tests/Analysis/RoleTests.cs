using ModCsa.Analysis;
using ModCsa.Domain.Tests.Objectives;

namespace ModCsa.Domain.Tests.Analysis;

public sealed class RoleTests
{
    // A star of a, b and c, a pair of d and e, and one edge between them.
    private const string Joined = "a b 1, a c 1, a d 2, d e 1";

    private static readonly int[] Labels = [0, 0, 0, 1, 1];

    [Theory]
    [InlineData(Joined)]
    [InlineData(Joined + ", b b 5")]
    [InlineData("a b 1e200, a c 1e200, a d 2e200, d e 1e200")]
    public void Roles_go_by_the_shares_of_a_nodes_weight(string edges)
    {
        var roles = new NodeRoles(Searches.Parse(edges), Labels);

        Assert.Equal([0.5, 0, 0, 0.444444, 0], roles.Participation);
        Assert.Equal([1.414214, -0.707107, -0.707107, 0, 0], roles.WithinZ);
    }

    [Fact]
    public void Conductance_divides_by_the_smaller_side_and_is_undefined_without_one()
    {
        var graph = Searches.Parse(Joined);

        Assert.Equal([0.5, 0.5], CommunityProfile.OfNodes(graph, Labels, 2).Select(profile => profile.Conductance));
        Assert.Null(CommunityProfile.OfNodes(graph, new int[5], 1)[0].Conductance);
    }
}
