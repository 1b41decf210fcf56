namespace CouplerBench.Campaigns.Plant;

/// <summary>All the chance of one history comes from here, so that its seed replays it.</summary>
internal sealed class Dice(int seed)
{
    // Near seeds would otherwise give related first values.
    private readonly Random _random = new(unchecked((int)((uint)seed * 2654435761u >> 1)));

    public bool OneIn(int count) => _random.Next(count) == 0;

    public double Between(double least, double most) => least + ((most - least) * _random.NextDouble());

    public double Angle() => Between(0, 2 * Math.PI);

    public int Seed() => _random.Next();

    public T Any<T>(params IReadOnlyList<T> choices) => choices[_random.Next(choices.Count)];

    public T Weighted<T>(IEnumerable<(int Weight, T Choice)> choices) =>
        Any([.. choices.SelectMany(each => Enumerable.Repeat(each.Choice, each.Weight))]);
}
