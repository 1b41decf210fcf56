using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;

namespace CouplerBench.Core.Judging;

/// <summary>
/// One source of error. Value and contribution are fractions of the reading's amplitude; share is of the variance.
/// </summary>
public sealed record BudgetTerm(
    string Source,
    double Value,
    string Distribution,
    double Divisor,
    double Contribution,
    double Share
);

/// <summary>Where a quantity's uncertainty comes from, at one frequency.</summary>
public sealed record Budget(Quantity Quantity, Port? Port, double AtHz, IReadOnlyList<BudgetTerm> Terms)
{
    internal static Budget? At(
        int point,
        Channel channel,
        DirectivityDefinition definition,
        CouplerMatrix matrix,
        UncertaintyModel model
    )
    {
        var paths = channel.Paths(definition);
        if (model.Terms(paths, channel.Quantity) is not { } terms)
        {
            return null;
        }

        double reading = new PathFormula(matrix, paths, channel.Quantity).Amplitude[point];
        var sizes = terms.ConvertAll(entry =>
            (entry.Term, Value: entry.Term.Values[point] * entry.Sensitivity[point] / reading)
        );
        double variance = sizes.Sum(size => Math.Pow(size.Value / size.Term.Divisor, 2));
        var rows = sizes
            .Select(size => (size.Term, size.Value, Contribution: size.Value / size.Term.Divisor))
            .OrderByDescending(row => row.Contribution)
            .Select(row => new BudgetTerm(
                row.Term.Source,
                row.Value,
                row.Term.Distribution.Word(),
                row.Term.Divisor,
                row.Contribution,
                row.Contribution * row.Contribution / variance
            ));
        return double.IsFinite(variance) && variance > 0
            ? new Budget(channel.Quantity, channel.Port, matrix.FrequencyHz[point], [.. rows])
            : null;
    }
}
