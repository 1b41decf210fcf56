using CouplerBench.Core.Problems;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Rf.Input;
using CouplerBench.Storage;

namespace CouplerBench.Operations.Standings;

/// <summary>Remembers that the plant did not answer, so that not every question waits for it anew.</summary>
internal sealed class PlantOutage
{
    public static readonly TimeSpan Rest = TimeSpan.FromSeconds(30);

    /// <summary>A timestamp of the workspace's clock; null while the plant answers.</summary>
    public long? Since { get; set; }
}

/// <summary>
/// A station's connection to the plant, for questions about units that other stations may have tested.
/// </summary>
internal sealed class PlantLink(WorkspaceOptions options) : IDisposable
{
    private (string Url, Database Database)? _open;

    /// <summary>Null if the plant cannot be asked.</summary>
    public T? Ask<T>(string url, Func<Database, T> question)
        where T : class
    {
        if (options.PlantOutage.Since is { } since && options.Clock.GetElapsedTime(since) < PlantOutage.Rest)
        {
            return null;
        }

        // A connection that has been idle may have been dropped, which says nothing of the plant.
        var answer = _open?.Url == url ? Try(url, question) : null;
        answer ??= Try(url, question);
        options.PlantOutage.Since = answer is null ? options.Clock.GetTimestamp() : null;
        return answer;
    }

    public void Dispose()
    {
        _open?.Database.Dispose();
        _open = null;
    }

    private T? Try<T>(string url, Func<Database, T> question)
        where T : class
    {
        try
        {
            if (_open?.Url != url)
            {
                Dispose();
                _open = (url, Database.AskPlant(url));
            }

            return question(_open.Value.Database);
        }
        catch (Exception error) when (error is StorageException or InputException)
        {
            options.Log.Fault("Asking the plant", error);
            Dispose();
            return null;
        }
    }
}
