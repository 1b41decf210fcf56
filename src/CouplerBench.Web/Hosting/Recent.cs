using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace CouplerBench.Web.Hosting;

/// <summary>Holds a few things in memory for the page that follows, each under a name that nobody can guess.</summary>
internal sealed class Recent<T>(int most)
    where T : class
{
    private readonly ConcurrentDictionary<string, (long Number, T Value)> _held = [];
    private long _count;

    /// <summary>Null once it has given way to newer ones.</summary>
    public T? Find(string? id) => _held.GetValueOrDefault(id ?? "").Value;

    /// <param name="id">Null for a new one.</param>
    public string Hold(T value, string? id = null)
    {
        id ??= RandomNumberGenerator.GetHexString(32, lowercase: true);
        _held[id] = (Interlocked.Increment(ref _count), value);
        foreach (var old in _held.ToArray().OrderByDescending(each => each.Value.Number).Skip(most))
        {
            _held.TryRemove(old);
        }

        return id;
    }
}
