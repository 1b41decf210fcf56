using System.Net;
using CouplerBench.Core.Accounts;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Operations.Maintenance;
using CouplerBench.Operations.Stations;
using CouplerBench.Reports.Html;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Access;
using CouplerBench.Web.Analysis;
using CouplerBench.Web.Benches;
using CouplerBench.Web.Certificates;
using CouplerBench.Web.History;
using CouplerBench.Web.Sequences;
using CouplerBench.Web.Stations;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CouplerBench.Web.Hosting;

/// <summary>
/// The station's web server.
/// The server reads no settings from files or the environment, so nothing can move it off the address it was given.
/// </summary>
public sealed class WebServer : IAsyncDisposable
{
    internal const int MaxUploadMegabytes = 64;
    private const int ShortestToken = 16;
    private static readonly TimeSpan ShutdownLimit = TimeSpan.FromSeconds(5);

    private readonly WebApplication _app;
    private readonly Authenticator _authenticator;
    private readonly Station? _station;
    private readonly ILogger _log;

    private WebServer(Site site)
    {
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory }
        );
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(site.EndPoint, listener =>
                {
                    if (site.Tls is { } certificate)
                    {
                        listener.UseHttps(new HttpsConnectionAdapterOptions { ServerCertificate = certificate });
                    }
                });
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = (long)MaxUploadMegabytes << 20;
            });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallerLifetime>();
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = ShutdownLimit);
        Sessions.AddTo(builder.Services, site);
        RightPolicies.AddTo(builder.Services);
        _log = site.Workspace.Log;
        if (_log is ILoggerProvider file)
        {
            // Below warnings, the framework logs whole addresses, which may hold a token.
            builder.Logging.AddProvider(file).SetMinimumLevel(LogLevel.Warning);
        }

        _station = site.HasStation
            ? new Station(site.Workspace.Open(), new StationOptions(site.Testing!, site.Sequences) { StaysOpen = true })
            : null;
        AddWorkers(builder.Services, site);
        _app = builder.Build();
        _authenticator = new Authenticator(site, _app.Services.GetRequiredService<Sessions>());

        var register = new RegisterRoutes();
        Routes =
        [
            .. new StationRoutes(_station, _authenticator).All(_app.Lifetime.ApplicationStopping),
            .. _station is null ? [] : new StationApi(_station).All,
            .. BenchRoutes.All(_station),
            .. RunRoutes.All,
            .. UnitRoutes.All,
            .. QaRoutes.All,
            .. RejudgeRoutes.All,
            .. GaugeRoutes.All,
            .. SequenceRoutes.All,
            .. new ImportRoutes().All,
            .. HistoryApi.All,
            .. register.All,
            .. new OrderRoutes(register).All,
            .. CalculatorRoutes.All,
            .. new AccountRoutes(_authenticator).All,
        ];
        Routes.Add(OpenApi.Route(Routes));
        MapRoutes(new Dispatcher(site, _authenticator));
        MapAssets();
    }

    public string Url => _app.Urls.First();

    internal List<WebRoute> Routes { get; }

    public static async Task<WebServer> StartAsync(Site site)
    {
        if (site.Token?.Length < ShortestToken)
        {
            throw new InputException(
                $"The access token in COUPLERBENCH_TOKEN needs at least {ShortestToken} characters."
            );
        }

        if (site.Token is null && !IPAddress.IsLoopback(site.EndPoint.Address) && !HasAccounts(site))
        {
            throw new InputException(
                $"Listening on {site.EndPoint.Address} needs an account (`couplerbench users add`), "
                    + $"or an access token of at least {ShortestToken} characters in COUPLERBENCH_TOKEN."
            );
        }

        var server = new WebServer(site);
        try
        {
            await server._app.StartAsync();
            server._log.ServerStarted(server.Url);
            return server;
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            await server.DisposeAsync();
            throw new InputException(
                $"The station cannot listen on {site.EndPoint}: {error.GetBaseException().Message}. "
                    + "Choose another --port."
            );
        }
    }

    /// <summary>A unit under test is aborted, cleaned up and stored first.</summary>
    public async ValueTask DisposeAsync()
    {
        await (_station?.DisposeAsync() ?? ValueTask.CompletedTask);
        await _app.StopAsync();
        await _app.DisposeAsync();
        _authenticator.Dispose();
        _log.ServerStopped();
    }

    private static bool HasAccounts(Site site)
    {
        using var workspace = site.Workspace.Open();
        return workspace.Accounts.All().Count > 0;
    }

    private void AddWorkers(IServiceCollection services, Site site)
    {
        if (site is { Workspace.IsPlant: false, Bench.Central: { } central })
        {
            var sync = new SyncWorker(site.Workspace, central, status => _station?.Report(status));
            _station?.Stored += sync.Wake;
            services.AddHostedService(_ => sync);
        }

        if (site is { Workspace.IsPlant: false, Bench.Backup: { } plan })
        {
            services.AddHostedService(_ => new BackupWorker(site.Workspace, plan, status => _station?.Report(status)));
        }
    }

    private void MapRoutes(Dispatcher dispatcher)
    {
        _app.Use(Authenticator.AddHeadersAsync);
        _app.Use(dispatcher.IdentifyAsync);
        _app.UseAuthorization();
        foreach (var route in Routes)
        {
            Protect(
                _app.MapMethods(route.Path, [route.Method], context => Dispatcher.ServeAsync(route, context)),
                route
            );
        }

        var missing = WebRoute.Get("{*path}", Right.Read, _ =>
            throw new RefusedException(StatusCodes.Status404NotFound, "There is nothing at this address.")
        );
        Protect(_app.MapFallback(missing.Path, context => Dispatcher.ServeAsync(missing, context)), missing);
    }

    private static void Protect(IEndpointConventionBuilder endpoint, WebRoute route)
    {
        endpoint.WithMetadata(route);
        _ = route.Right is { } right ? endpoint.RequireAuthorization(right.Word()) : endpoint.AllowAnonymous();
    }

    private void MapAssets()
    {
        static string Resource(string name) =>
            new StreamReader(typeof(WebServer).Assembly.GetManifestResourceStream(name)!).ReadToEnd();
        (string Name, string Type, string Text)[] assets =
        [
            ("site.css", "text/css", HtmlReport.StyleSheet + Resource("site.css")),
            ("station.js", "text/javascript", Resource("station.js")),
            ("forms.js", "text/javascript", Resource("forms.js")),
            ("icon.svg", "image/svg+xml", Resource("icon.svg")),
        ];
        foreach (var (name, type, text) in assets)
        {
            _app.MapGet($"/assets/{name}", Results.Text(text, $"{type}; charset=utf-8").ExecuteAsync).AllowAnonymous();
        }
    }

    /// <summary>The program handles Ctrl-C itself.</summary>
    private sealed class CallerLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
