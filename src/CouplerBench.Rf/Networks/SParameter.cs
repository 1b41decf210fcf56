namespace CouplerBench.Rf.Networks;

/// <summary>Names one S-parameter by its ports, counted from 1: S21 is <c>new(2, 1)</c>.</summary>
public readonly record struct SParameter(int Receiver, int Source)
{
    /// <summary><c>S21</c>; with ten ports or more, <c>S10_1</c>.</summary>
    public override string ToString() =>
        Receiver < 10 && Source < 10 ? $"S{Receiver}{Source}" : $"S{Receiver}_{Source}";
}
