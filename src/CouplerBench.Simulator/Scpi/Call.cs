using System.Globalization;
using CouplerBench.Rf.Units;

namespace CouplerBench.Simulator.Scpi;

/// <summary>One parsed command.</summary>
/// <param name="Suffix">The number on the header's last numbered node, such as the 2 of <c>CALC1:PAR2:DEF</c>.</param>
internal sealed record Call(
    Vna Vna,
    IReadOnlyList<string> Arguments,
    int Suffix,
    bool OverSocket,
    CancellationToken Cleared
)
{
    public string Text(int index = 0)
    {
        if (index >= Arguments.Count)
        {
            throw new ScpiError(-109, "Missing parameter");
        }

        return Arguments[index];
    }

    public double Number(int index = 0)
    {
        string text = Text(index);
        string digits = text.TrimEnd("GMkKHhzZgm ".ToCharArray());
        double factor =
            digits.Length == text.Length ? 1 : Dimension.Frequency.Factor(text[digits.Length..].Trim()) ?? double.NaN;
        if (
            !double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            || !double.IsFinite(value * factor)
        )
        {
            throw new ScpiError(-104, "Data type error");
        }

        return value * factor;
    }

    public double Within(double least, double most)
    {
        double value = Number();
        if (value < least || value > most)
        {
            throw ScpiError.OutOfRange();
        }

        return value;
    }

    public bool Flag() => Choice("ON", "1", "TRUE", "OFF", "0", "FALSE") is "ON" or "1" or "TRUE";

    /// <summary>The short form of the keyword that was given.</summary>
    public string Choice(params string[] keywords) =>
        keywords.Select(keyword => new Mnemonic(keyword)).FirstOrDefault(keyword => keyword.Matches(Text()))?.Short
        ?? throw ScpiError.IllegalValue();

    /// <summary>Letter case matters here, as on a PNA.</summary>
    public Ratio Parameter(int index = 0)
    {
        Ratio ratio = Text(index) switch
        {
            ['S', var receiver, var source] => new(receiver - '0', source - '0'),
            ['a', var port, '/', 'b', var same, ',', var source]
                when port == same && Vna.Options.Model is Model.KeysightPna or Model.KeysightPnaE5080 => new(
                port - '0',
                source - '0',
                true
            ),
            ['A', var port, 'D', var source, '/', 'B', var same, 'D', _]
                when port == same && Vna.Options.Model is Model.RohdeSchwarz or Model.RohdeSchwarzZva => new(
                port - '0',
                source - '0',
                true
            ),
            _ => default,
        };
        bool exists =
            ratio.Receiver >= 1
            && ratio.Receiver <= Vna.Ports
            && ratio.Source >= 1
            && ratio.Source <= (Vna.Options.OnePath ? 1 : Vna.Ports);
        if (!exists)
        {
            throw ScpiError.IllegalValue();
        }

        return ratio;
    }

    /// <summary>Refuses the command with an error in the analyzer's queue.</summary>
    public static void Require(bool holds, int code, string text)
    {
        if (!holds)
        {
            throw new ScpiError(code, text);
        }
    }
}
