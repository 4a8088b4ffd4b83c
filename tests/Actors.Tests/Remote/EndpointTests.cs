using ModCsa.Actors.Remote;

namespace ModCsa.Actors.Tests.Remote;

public sealed class EndpointTests
{
    [Theory]
    [InlineData("LocalHost:7700", "127.0.0.1:7700", true)]
    [InlineData("127.0.0.2:0", "127.0.0.2:0", true)]
    [InlineData("[0:0::1]:65535", "[::1]:65535", true)]
    [InlineData("Node-7.Example:80", "node-7.example:80", false)]
    [InlineData("127.0.0.1.example:80", "127.0.0.1.example:80", false)]
    [InlineData("0.0.0.0:80", "0.0.0.0:80", false)]
    public void An_address_has_one_spelling(string text, string spelling, bool loopback)
    {
        var endpoint = Endpoint.Parse(text, "--listen");
        Assert.Equal((spelling, loopback), (endpoint.ToString(), endpoint.IsLoopback));
    }

    [Theory]
    [InlineData("")]
    [InlineData("7700")]
    [InlineData(":7700")]
    [InlineData("host")]
    [InlineData("host:")]
    [InlineData("host:65536")]
    [InlineData("host:-1")]
    [InlineData("::1:7700")]
    [InlineData("7:7700")]
    [InlineData("http://host:7700")]
    [InlineData("a\" }:7700")]
    public void Anything_else_is_refused_by_its_flag(string text) =>
        Assert.StartsWith("--listen must be HOST:PORT", Assert.Throws<InputException>(() => Endpoint.Parse(text, "--listen")).Message);

    [Fact]
    public void Any_address_beyond_loopback_needs_certificates_or_consent()
    {
        var (near, far) = (new Endpoint("127.0.0.1", 1), new Endpoint("node.example", 1));
        new ClusterOptions { Listen = near, Advertise = near }.CheckSecurity(near);
        new ClusterOptions { Listen = far, Insecure = true }.CheckSecurity(far);
        Assert.Throws<InputException>(() => new ClusterOptions { Listen = far }.CheckSecurity());
        Assert.Throws<InputException>(() => new ClusterOptions { Listen = near, Advertise = far }.CheckSecurity());
        Assert.Throws<InputException>(() => new ClusterOptions().CheckSecurity(far));
    }
}
