namespace CouplerBench.Campaigns;

/// <summary>How a campaign's trials ended, and what must not have happened.</summary>
public sealed class Tally
{
    private readonly Lock _gate = new();

    public SortedDictionary<string, int> Outcomes { get; } = [];

    public List<string> Failures { get; } = [];

    public void Count(string outcome, int times = 1)
    {
        lock (_gate)
        {
            Outcomes[outcome] = Outcomes.GetValueOrDefault(outcome) + times;
        }
    }

    public void Require(bool holds, string failure)
    {
        lock (_gate)
        {
            Failures.AddRange(holds ? [] : [failure]);
        }
    }

    public override string ToString() =>
        string.Join(
            '\n',
            [
                .. Outcomes.Select(each => $"{each.Value, 6}  {each.Key}"),
                $"Failures: {Failures.Count}",
                .. Failures.Take(40),
            ]
        );
}
