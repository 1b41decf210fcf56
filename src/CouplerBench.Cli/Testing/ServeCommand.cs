using System.Net;
using System.Security.Cryptography.X509Certificates;
using CouplerBench.Cli.Instruments;
using CouplerBench.Cli.Shell;
using CouplerBench.Operations.Certificates;
using CouplerBench.Operations.Stations;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Cli.Testing;

internal static class ServeCommand
{
    private const int UsualPort = 8470;
    private const string PasswordVariable = "COUPLERBENCH_TLS_PASSWORD";

    public static Verb Create() =>
        new Verb("serve", "Run the station in a browser", "--sequences sequences --vna sim", Run)
            .Value(
                "sequences",
                "DIR",
                "The folder of sequences that may be run; without it, only the history is served"
            )
            .Value("port", "N", $"The TCP port; {UsualPort} unless given, and 0 for any free one")
            .Value(
                "listen",
                "ADDRESS",
                "An IP address other than loopback; needs accounts, or a token in COUPLERBENCH_TOKEN"
            )
            .Value(
                "tls",
                "FILE",
                $"Serve HTTPS with this .pfx file; its password comes from {PasswordVariable} or a prompt"
            )
            .Flag("allow-overdue", "Use equipment that is past its calibration date, and store that")
            .Analyzer()
            .Database();

    private static int Run(Invocation call)
    {
        var address = IPAddress.Loopback;
        if (call.Value("listen") is { } text && !IPAddress.TryParse(text, out address))
        {
            throw new InputException($"--listen {PlainText.Quote(text)} is not an IP address.");
        }

        var sequences = call.Value("sequences") is { } folder ? new SequenceFolder(folder, call.Bench) : null;
        using var connection = sequences is not null && Connection.IsNamed(call) ? new Connection(call) : null;
        call.OpenWorkspace(create: true).Dispose();
        using var tls = call.Value("tls") is { } pfx ? Certificate(call, pfx) : null;
        var site = new Site(call.WorkspaceOptions, sequences, connection?.Session)
        {
            EndPoint = new IPEndPoint(address, call.Port() ?? UsualPort),
            Tls = tls,
            Token = Environment.GetEnvironmentVariable("COUPLERBENCH_TOKEN") is { Length: > 0 } token ? token : null,
        };

        var server = WebServer.StartAsync(site).GetAwaiter().GetResult();
        call.Terminal.Result(server.Url);
        if (tls is null && !IPAddress.IsLoopback(address))
        {
            call.Terminal.Warn("Without --tls, passwords and the token cross the network as plain text.");
        }

        call.Terminal.Tell(
            "Open that address in a browser"
                + (connection is null ? "; with no analyzer or no sequences, it shows the history only" : "")
                + ". Ctrl-C stops the station."
        );
        call.Abort.WaitHandle.WaitOne();
        server.DisposeAsync().AsTask().GetAwaiter().GetResult();
        return ExitCode.Pass;
    }

    /// <summary>Windows serves TLS only with a key from its key store, which holds it until the server stops.</summary>
    private static X509Certificate2 Certificate(Invocation call, string path)
    {
        string? password = Environment.GetEnvironmentVariable(PasswordVariable)
            ?? (call.Terminal.Interactive ? call.Terminal.AskSecret("The TLS file's password:", call.Abort) : null);
        var certificate = SigningKey.Open(path, password, inMemory: !OperatingSystem.IsWindows());
        if (!certificate.HasPrivateKey)
        {
            throw new InputException($"--tls {path} holds no private key.");
        }

        return certificate;
    }
}
