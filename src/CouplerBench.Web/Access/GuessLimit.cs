using System.Threading.RateLimiting;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Access;

/// <summary>Limits wrong passwords, badges and tokens, for each computer. Right ones are not counted.</summary>
internal sealed class GuessLimit : IDisposable
{
    private const int PerMinute = 10;

    private readonly Lock _gate = new();
    private readonly PartitionedRateLimiter<string> _misses = PartitionedRateLimiter.Create<string, string>(peer =>
        RateLimitPartition.GetFixedWindowLimiter(peer, _ =>
            new() { PermitLimit = PerMinute, Window = TimeSpan.FromMinutes(1) }
        )
    );

    /// <param name="guess">Gives null for a miss.</param>
    /// <param name="miss">What to say then.</param>
    public T Try<T>(SiteRequest request, Func<T?> guess, string miss)
        where T : class
    {
        string peer = $"{request.Context.Connection.RemoteIpAddress}";

        // One at a time, or a burst would be tried before its first miss is counted.
        lock (_gate)
        {
            using var allowed = _misses.AttemptAcquire(peer, permitCount: 0);
            if (!allowed.IsAcquired)
            {
                request.Context.Response.Headers.RetryAfter = "60";
                throw new RefusedException(
                    StatusCodes.Status429TooManyRequests,
                    "There were too many wrong tries. Wait a minute."
                );
            }

            if (guess() is { } found)
            {
                return found;
            }

            _misses.AttemptAcquire(peer).Dispose();
            throw new RefusedException(StatusCodes.Status401Unauthorized, miss);
        }
    }

    public void Dispose() => _misses.Dispose();
}
