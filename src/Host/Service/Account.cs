using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace ModCsa.Host.Service;

/// <summary>The name and rights that a request's token stands for. Its name owns the jobs that it submits.</summary>
internal sealed record Account(string Name, bool IsAdministrator)
{
    /// <summary>The holder of the service's own token, or anyone where it has none.</summary>
    public static Account Administrator { get; } = new("admin", IsAdministrator: true);

    /// <summary>Lets a route take the account as a parameter.</summary>
    public static ValueTask<Account?> BindAsync(HttpContext context) => ValueTask.FromResult<Account?>(context.Features.GetRequiredFeature<Account>());

    public bool MaySee(Job job) => IsAdministrator || job.Owner == Name;
}
