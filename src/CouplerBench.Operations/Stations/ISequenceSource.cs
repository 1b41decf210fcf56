using CouplerBench.Core.Sequences;

namespace CouplerBench.Operations.Stations;

/// <summary>Where a station's sequences come from: a folder of them, or one file.</summary>
public interface ISequenceSource
{
    /// <summary>The sequence as its files are now.</summary>
    /// <param name="part">Chooses the row, if the sequence is that of a family.</param>
    Sequence Read(string? file, string? part);

    /// <summary>The sequence that tests a part; null if the text is no part's number.</summary>
    /// <param name="present">Stays, if it is one of several that do.</param>
    string? FileFor(string part, string? present);

    /// <summary>Every sequence and row that this bench can run.</summary>
    IEnumerable<Sequence> All();
}
