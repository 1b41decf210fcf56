namespace CouplerBench.Reports.Statistics;

/// <summary>A gauge study as other programs read it.</summary>
public sealed class GaugeJson(IEnumerable<(CheckKey Key, GaugeStudy Study)> studies)
{
    public IEnumerable<GaugeCheckJson> Gauge => studies.Select(each => new GaugeCheckJson(each.Key, each.Study));
}

public sealed class GaugeCheckJson(CheckKey key, GaugeStudy study) : CheckKeyJson(key)
{
    public int Serials => study.Parts;

    public int Operators => study.Operators;

    public int Trials => study.Trials;

    public double Repeatability => study.Repeatability;

    public double Reproducibility => study.Reproducibility;

    public double Grr => study.Gauge;

    public double PartToPart => study.PartToPart;

    public double Total => study.Total;

    public double GrrPercent => 100 * study.Gauge / study.Total;

    public double TolerancePercent => 100 * study.OfTolerance(study.Gauge);

    public IEnumerable<string> Problems => study.Problems;

    public double Ndc => study.Categories;

    public double InteractionP => study.InteractionP;
}
