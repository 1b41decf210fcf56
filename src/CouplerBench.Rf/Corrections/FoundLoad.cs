using System.Numerics;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Rf.Corrections;

internal enum LoadState
{
    /// <summary>One estimate cannot tell a load from a poor contact.</summary>
    SeenOnce,

    Disputed,

    /// <summary>Its estimates agree, and it is better than the sweeps can measure.</summary>
    Good,

    /// <summary>Its estimates agree, so it can be taken out.</summary>
    Confirmed,
}

/// <summary>What the sweeps show of one physical load.</summary>
/// <param name="Piece">See <see cref="LoadPieces"/>.</param>
/// <param name="Reflection">From its file if it has one, and otherwise the mean of its estimates.</param>
/// <param name="Residual">The rms of what is left when that is taken out.</param>
internal sealed record FoundLoad(string Piece, LoadState State, Complex[] Reflection, double[] Residual)
{
    public string Name => LoadPieces.NameOf(Piece);

    /// <summary>The sweeps that its estimates come from, counted from 0.</summary>
    public required IReadOnlyList<int> Sweeps { get; init; }

    /// <summary>The ports on which it was seen.</summary>
    public required IReadOnlyList<Port> Ports { get; init; }

    /// <summary>The poor contacts that would explain how its estimates differ, the likeliest first.</summary>
    public IReadOnlyList<ContactFit> Contacts { get; init; } = [];

    /// <summary>
    /// A contact in the sweep along its line moves its estimates alike, and it has no file to show that.
    /// </summary>
    public bool IsOnShortLine { get; init; }

    /// <summary>Null unless it is worse than the bench file says.</summary>
    public WorseLoad? Worse { get; init; }
}

/// <param name="Seen">The most that it reflects by its estimates.</param>
/// <param name="Most">The same, with the error of that.</param>
/// <param name="MayBeContact">A resistance in a cable's connector would look the same.</param>
internal sealed record WorseLoad(double Seen, double AtHz, double Stated, double Most, bool MayBeContact);
