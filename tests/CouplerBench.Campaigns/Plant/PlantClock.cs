namespace CouplerBench.Campaigns.Plant;

/// <summary>The computers' clock, which may be wrong, beside the time that really passes.</summary>
internal sealed class PlantClock : TimeProvider
{
    public DateTimeOffset TrueTime { get; set; } = new(2026, 1, 5, 6, 0, 0, TimeSpan.Zero);

    public TimeSpan Error { get; set; }

    public override DateTimeOffset GetUtcNow() => TrueTime + Error;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => TrueTime.UtcTicks;
}
