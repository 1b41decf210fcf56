using CouplerBench.Core.Sequences;

namespace CouplerBench.Core.Releases;

/// <summary>QA's word that a revision of a sequence has this content, and may be used.</summary>
public sealed record Release(string Name, string Revision, string Hash, string By, DateTimeOffset Time, string Reason)
{
    public bool IsOfRevision(Sequence sequence) => (Name, Revision) == (sequence.Name, sequence.Revision);

    public bool Covers(Sequence sequence) => IsOfRevision(sequence) && Hash == sequence.Hash;
}
