using System.Net;
using System.Net.Sockets;
using System.Text.Json.Serialization;
using Akka.Actor;
using Akka.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ModCsa.Actors;
using ModCsa.Client;
using ModCsa.Host.Cluster;
using ModCsa.Host.Service.Api;
using ModCsa.Host.Service.Jobs;
using ModCsa.Host.Service.Migrations;
using ModCsa.Host.Service.Store;
using ModCsa.Host.Shell;

namespace ModCsa.Host.Service;

internal sealed record ServiceSettings(HttpSettings Http, EngineOptions Engine, ServiceLimits Limits, TimeSpan CheckpointEvery, LogSettings Log);

/// <summary>Puts the service together, and starts and stops its parts in order.</summary>
internal static class ServiceApp
{
    private const int SpareThreads = 32;
    private static readonly TimeSpan RequestGrace = TimeSpan.FromSeconds(2);

    public static async Task RunAsync(ServiceSettings settings, string dataPath, CancellationToken stop)
    {
        // Uploads block while their files are flushed, and the pool adds threads only slowly past its minimum.
        ThreadPool.SetMinThreads(Environment.ProcessorCount + SpareThreads, Environment.ProcessorCount);

        using var localToken = settings.Http.LocalToken;
        await using var app = Build(settings, dataPath);
        var log = app.Services.GetRequiredService<ILogger>();
        if (app.Services.GetRequiredService<DataFolder>().Tokens.All.Count > 0 && settings.Http.Token is null)
        {
            throw new InputException(
                $"'{dataPath}' has named tokens, and without a token of its own the service would show their jobs to anyone. Leave out --no-token.");
        }

        FirstReleaseJobs.Migrate(app.Services.GetRequiredService<DataFolder>(), log, stop);
        var engine = app.Services.GetRequiredService<Engine>();
        MapRoutes(app, settings.Http, log);
        await ListenAsync(app, settings.Http.Address);
        Privacy.RestrictNewFiles();
        var queue = app.Services.GetRequiredService<JobQueue>();
        log.Tell($"Serving {app.Urls.Single()} {(settings.Http.Token is null ? "without" : "with")} a token, "
            + $"on {Printable.Count(settings.Engine.Workers, "worker")} and up to {ByteSize.Format(settings.Limits.MemoryBytes)} for jobs.");
        if (settings.Http is { Https: null, Proxies: [] } && !IPAddress.IsLoopback(settings.Http.Address.Address))
        {
            log.Write(LogLevel.Warning, "The token and the graphs cross the network unencrypted. Use --https-cert, or a proxy that serves HTTPS.");
        }

        if (localToken is not null)
        {
            PrintSignInAddress(localToken, new Uri(app.Urls.Single()));
        }

        var stopping = app.Lifetime.ApplicationStopping;
        using (stop.Register(app.Lifetime.StopApplication))
        {
            await Task.Delay(Timeout.Infinite, stopping).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        // The checkpoints need the actors, which stop with the host. Without a signal, it is they that have stopped it.
        if (stop.IsCancellationRequested)
        {
            await queue.SuspendAsync();
        }

        await engine.DisposeAsync();
        await app.StopAsync(CancellationToken.None);
        log.Tell("Stopped. Unfinished jobs carry on at the next start.");
    }

    private static WebApplication Build(ServiceSettings settings, string dataPath)
    {
        // The empty builder reads no settings file and no environment variable, so nothing but our flags can open a port.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory, ApplicationName = "modcsa" });
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(server =>
        {
            server.AddServerHeader = false;
            server.Listen(settings.Http.Address, port => _ = settings.Http.Https is { } https ? port.UseHttps(https) : port);
        });
        settings.Log.Apply(builder.Logging).AddFilter("Microsoft.Extensions.Hosting", LogLevel.None);

        builder.Services
            .AddRoutingCore()
            .AddOpenApi(ApiDescription.Configure)
            .ConfigureHttpJsonOptions(json => json.SerializerOptions.NumberHandling = JsonNumberHandling.Strict)
            .Configure<RouteHandlerOptions>(routes => routes.ThrowOnBadRequest = true)
            .Configure<HostOptions>(host => host.ShutdownTimeout = RequestGrace)
            .AddSingleton<IHostLifetime, CommandLifetime>()
            .AddAkka("modcsa", akka => akka.AddHocon($"{AkkaSettings.Hocon}\n{JobQueue.Hocon}", HoconAddMode.Prepend));
        builder.Services.AddOptions<SocketTransportOptions>().Configure<ILogger>(
            (sockets, log) => sockets.CreateBoundListenSocket = address => Bind(address, settings.Http.LocalToken, log));
        AddParts(builder.Services, settings, dataPath);
        return builder.Build();
    }

    private static void AddParts(IServiceCollection services, ServiceSettings settings, string dataPath) => services
        .AddSingleton(parts => DataFolder.Open(dataPath, warning => parts.GetRequiredService<ILogger>().Write(LogLevel.Warning, warning)))
        .AddSingleton(settings.Limits)
        .AddSingleton(settings.Http)
        .AddSingleton(parts => new AccessGuard(settings.Http.Token, parts.GetRequiredService<DataFolder>().Tokens))
        .AddSingleton(parts => parts.GetRequiredService<ILoggerFactory>().CreateLogger(LogSettings.Category))
        .AddSingleton(parts => Engine.AttachAsync(
            parts.GetRequiredService<ActorSystem>(),
            settings.Engine with { Logs = parts.GetRequiredService<ILoggerFactory>(), Notice = parts.GetRequiredService<ILogger>().Tell }).GetAwaiter().GetResult())
        .AddSingleton(parts => ActivatorUtilities.CreateInstance<JobInputs>(parts, settings.Engine.Workers))
        .AddSingleton(parts => ActivatorUtilities.CreateInstance<JobRunner>(parts, settings.CheckpointEvery))
        .AddSingleton<RunJob>(parts => parts.GetRequiredService<JobRunner>().RunAsync)
        .AddSingleton<PlanRunner>()
        .AddSingleton<ResultSaver>()
        .AddSingleton<JobQueue>()
        .AddSingleton<JobResults>()
        .AddSingleton<Submissions>()
        .AddSingleton(ServiceMetrics.Create);

    private static void MapRoutes(WebApplication app, HttpSettings http, ILogger log)
    {
        // With no proxy named, the middleware would believe everyone.
        if (http.Proxies.Count > 0)
        {
            var forwarding = new ForwardedHeadersOptions { ForwardedHeaders = Microsoft.AspNetCore.HttpOverrides.ForwardedHeaders.All };
            forwarding.KnownProxies.Clear();
            forwarding.KnownIPNetworks.Clear();
            http.Proxies.ToList().ForEach(forwarding.KnownIPNetworks.Add);
            app.UseForwardedHeaders(forwarding);
        }

        app.Use(new Problems(log).InvokeAsync);
        app.Use(app.Services.GetRequiredService<AccessGuard>().InvokeAsync);

        var api = app.MapGroup(ServiceApi.Prefix).WithTags("Jobs");
        var jobs = api.MapGroup("/jobs");
        JobRoutes.Map(api, jobs);
        ResultRoutes.Map(jobs);
        StatusRoutes.Map(app.MapGroup("").WithTags("Service"));
        Dashboard.Map(app);
        app.MapOpenApi().AllowAnonymous();
        app.MapPrometheusScrapingEndpoint();
    }

    private static async Task ListenAsync(WebApplication app, IPEndPoint address)
    {
        try
        {
            await app.StartAsync();
        }
        catch (Exception error) when (error is IOException or SocketException or InvalidOperationException)
        {
            throw new InputException($"Cannot serve on --http {address}: {error.GetBaseException().Message.TrimEnd('.')}.", error);
        }
    }

    /// <summary>The address holds the token, so it goes to standard output and not to the log.</summary>
    private static void PrintSignInAddress(LocalToken token, Uri url) => Disk.Attempt(() =>
    {
        var address = LocalToken.Reachable(new IPEndPoint(IPAddress.Parse(url.Host), url.Port));
        using var output = Terminal.OpenOutput();
        output.WriteLine($"To sign in to the dashboard, open {url.Scheme}://{address}/#token={token.Value}");
    });

    /// <summary>Runs between binding the port and accepting a connection, so that a client that connects can find the token.</summary>
    private static Socket Bind(EndPoint address, LocalToken? token, ILogger log)
    {
        var socket = SocketTransportOptions.CreateDefaultBoundListenSocket(address);
        try
        {
            if (token is not null)
            {
                token.Save(LocalToken.Reachable((IPEndPoint)socket.LocalEndPoint!));
                log.Tell($"Made a token, which this user's modcsa and Python find in {token.SavedIn}.");
            }
        }
        catch (Exception error) when (DataFolder.IsStorageFault(error))
        {
            log.Write(LogLevel.Warning, $"The token cannot be saved, so clients need it in {ServiceApi.TokenVariable}. It ends the sign-in address. {error.Message}");
        }

        return socket;
    }

    /// <summary>Signals are the command's to handle, not the host's.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
