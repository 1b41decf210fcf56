using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Files.Imports;

/// <summary>How a file is understood: of which unit, and what it holds of that.</summary>
/// <param name="Serial">Empty while it is not known.</param>
/// <param name="Ports">
/// Of a whole coupler's file, those that are P1 to P4. Of a two-port sweep, the two that it joins. Empty if not known.
/// </param>
public sealed record FileUse(DataSource File, string Serial, string Ports)
{
    /// <summary>
    /// Someone gave the ports, or has seen them. Until then a guess at a whole coupler's judges nothing.
    /// </summary>
    public bool IsConfirmed { get; init; }

    public bool IsSweep => File.Network is { Ports: < 3, TitledByRole: false };

    public static string PortsOf(SignalPath path) => $"{path.From},{path.To}";

    /// <summary>A first understanding, from the names of the files and else from their levels.</summary>
    public static List<FileUse> Guess(IReadOnlyList<DataSource> files, Importer importer)
    {
        var uses = files.Select(file => new FileUse(file, Path.GetFileNameWithoutExtension(file.Name), "")).ToList();
        var unnamed = uses.FindAll(use => use.IsSweep && SweepName.Of(use.File.Name) is { Role: null, Path: null });
        FileUse OfSweep(FileUse use)
        {
            var name = SweepName.Of(use.File.Name);
            var role = name.Role ?? (unnamed.Count is 2 or 3 ? RoleByLevel(use, unnamed) : null);
            var path = name.Path ?? (role is { } known ? importer.PathOf(known, port: null) : null);
            return use with
            {
                Serial = name is { Role: null, Path: null } && role is not null ? CommonStart(unnamed) : name.Unit,
                Ports = path is { } joined ? PortsOf(joined) : "",
            };
        }

        return uses.ConvertAll(use =>
            use.IsSweep ? OfSweep(use) : use with { Ports = importer.LikeliestPorts(use.File) ?? "" }
        );
    }

    private static SweepRole? RoleByLevel(FileUse use, List<FileUse> all)
    {
        static double Loss(FileUse each) =>
            each.File.Network.Parameters.GetValueOrDefault(SweepFiles.TransmissionOf(each.File.Network)) is { } values
                ? Quantile.Loss(values)
                : double.NaN;

        return SweepRole.Isolation - all.OrderByDescending(Loss).TakeWhile(other => other != use).Count();
    }

    private static string CommonStart(List<FileUse> uses) =>
        uses.Select(use => use.Serial)
            .Aggregate((a, b) => a[..a.AsSpan().CommonPrefixLength(b)])
            .Trim(' ', '-', '_', '.');
}
