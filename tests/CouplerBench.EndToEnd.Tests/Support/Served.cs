using System.Diagnostics;

namespace CouplerBench.TestSupport;

/// <summary>The real program, serving the shipped sequences on a simulator.</summary>
internal sealed class Served(Process process, string url) : IAsyncDisposable
{
    public HttpClient Client { get; } =
        new(new HttpClientHandler { AllowAutoRedirect = false }) { BaseAddress = new Uri(url) };

    public string Url => url;

    public static Task<Served> StartAsync(
        Sandbox sandbox,
        string bench = Samples.Bench,
        string[]? simulator = null,
        string port = "0",
        string? sequences = null,
        string? analyzer = null
    ) =>
        StartAsync(
            sandbox.Process(
                [
                    "serve",
                    "--sequences",
                    sequences ?? Needs.InRepo("sequences"),
                    "--bench",
                    sandbox.Write(bench),
                    "--port",
                    port,
                    .. analyzer is null ? Sandbox.Sim(simulator ?? []) : ["--vna", analyzer],
                ]
            )
        );

    public static async Task<Served> StartAsync(ProcessStartInfo serve)
    {
        var process = Needs.Start(serve);
        return new Served(
            process,
            await process.StandardOutput.ReadLineAsync(Needs.Cancel)
                ?? throw new IOException(await process.StandardError.ReadToEndAsync())
        );
    }

    public Task<HttpResponseMessage> PostAsync(string path, params (string Name, string Value)[] fields) =>
        Client.PostAsync(
            path,
            new FormUrlEncodedContent(fields.Select(field => KeyValuePair.Create(field.Name, field.Value))),
            Needs.Cancel
        );

    public async Task UntilPageHoldsAsync(string text)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (!(await Client.GetStringAsync("/", patience.Token)).Contains(text))
        {
            await Task.Delay(50, patience.Token);
        }
    }

    public async ValueTask DisposeAsync()
    {
        process.Kill();
        await process.WaitForExitAsync();
        Client.Dispose();
    }
}
