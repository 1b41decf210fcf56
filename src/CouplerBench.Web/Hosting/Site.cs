using System.Net;
using System.Security.Cryptography.X509Certificates;
using CouplerBench.Core.Benches;
using CouplerBench.Operations;
using CouplerBench.Operations.Stations;
using CouplerBench.Operations.Testing;

namespace CouplerBench.Web.Hosting;

/// <summary>What a server serves, and where.</summary>
/// <param name="Workspace">Each request opens it anew, and so has a connection of its own.</param>
/// <param name="Testing">Null where there is no analyzer, and only the history is served.</param>
public sealed record Site(WorkspaceOptions Workspace, SequenceFolder? Sequences = null, TestOptions? Testing = null)
{
    public IPEndPoint EndPoint { get; init; } = new(IPAddress.Loopback, 0);

    /// <summary>This or an account is needed to listen anywhere but on loopback.</summary>
    public string? Token { get; init; }

    /// <summary>With it, the server speaks HTTPS alone.</summary>
    public X509Certificate2? Tls { get; init; }

    public Bench Bench => Workspace.Bench;

    public TimeProvider Clock => Workspace.Clock;

    public bool HasStation => this is { Workspace.IsPlant: false, Testing: not null, Sequences: not null };
}
