namespace CouplerBench.Campaigns.Plant.Physics;

/// <summary>A fixture: a lossy line with a small step at each end.</summary>
internal sealed record Adapter(double LossDb, double DelaySeconds, double StepOhm)
{
    public static Adapter Any(Dice dice) => new(dice.Any(0.3, 3), dice.Between(0.1e-9, 0.4e-9), dice.Between(-2, 2));

    public TwoPort At(double hz) =>
        TwoPort.InSeries(new(0, StepOhm))
            .Then(TwoPort.Line(LossDb, 2 * Math.PI * hz * DelaySeconds))
            .Then(TwoPort.InSeries(new(0, StepOhm / 2)));

    public string Touchstone(double stepHz)
    {
        var lines =
            from point in Enumerable.Range(0, (int)(1.2e9 / stepHz) + 1)
            let hz = 0.9e9 + (point * stepHz)
            let s = At(hz)
            let values = new[] { s.Near, s.Through, s.Through, s.Far }
            select $"{hz} {string.Join(' ', values.Select(value => $"{value.Real} {value.Imaginary}"))}";
        return string.Join('\n', lines.Prepend("# Hz S RI R 50")) + "\n";
    }
}
