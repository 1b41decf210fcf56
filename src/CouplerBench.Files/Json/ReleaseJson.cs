using CouplerBench.Core.Releases;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Json;

/// <summary>A release as other programs read it. These names are a promise.</summary>
public sealed class ReleaseJson(Release release)
{
    public string Name => release.Name;

    public string Revision => release.Revision;

    public string Hash => release.Hash;

    public string By => release.By;

    public string Time => Formats.Timestamp(release.Time);

    public string Reason => release.Reason;
}
