using System.Runtime.Loader;
using CouplerBench.Instruments;

namespace CouplerBench.VisaNet;

/// <summary>Finds the VISA.NET assemblies that are installed on this PC, and binds the adapter to them.</summary>
public static class VendorAssemblies
{
    public const string FolderVariable = "COUPLERBENCH_VISA_NET";
    internal const string Ivi = "Ivi.Visa";
    internal const string Ni = "NationalInstruments.Visa";

    private static readonly EnumerationOptions Below = new()
    {
        RecurseSubdirectories = true,
        MatchCasing = MatchCasing.CaseInsensitive,
    };

    static VendorAssemblies() =>
        AssemblyLoadContext.Default.Resolving += (context, name) =>
            name.Name?.Contains("Visa", StringComparison.OrdinalIgnoreCase) == true && Find(name.Name) is { } path
                ? context.LoadFromAssemblyPath(path)
                : null;

    /// <summary>The files that would be used.</summary>
    public static IEnumerable<string> Installed => new[] { Ivi, Ni }.Select(Find).OfType<string>();

    /// <summary>The folders that are searched, in order.</summary>
    private static IEnumerable<string> Folders =>
        Environment.GetEnvironmentVariable(FolderVariable) is { Length: > 0 } folder ? [Path.GetFullPath(folder)]
        : !OperatingSystem.IsWindows() ? [AppContext.BaseDirectory]
        :
        [
            AppContext.BaseDirectory,
            Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles), "IVI Foundation", "VISA"),
            Path.Combine(
                Environment.GetFolderPath(Environment.SpecialFolder.ProgramFiles),
                "National Instruments",
                "NI-VISA"
            ),
        ];

    /// <summary>Makes sure that these assemblies are there, before any code that needs them is compiled.</summary>
    internal static void Require(params string[] names)
    {
        if (Array.Find(names, name => Find(name) is null) is { } missing)
        {
            throw Unusable($"{missing}.dll was not found in {string.Join(" or ", Folders)}.");
        }

        if (names.Contains(Ni) && VisaBuild.FirstPair(Builds(Ni), Builds(Ivi)) is null)
        {
            var vendor = Builds(Ni)[0];
            throw Unusable(
                $"{vendor.Path} needs {Ivi} {vendor.NeedsIvi} for "
                    + $"{(vendor.ForFramework ? "the .NET Framework" : ".NET")}, and none that was found is that."
            );
        }
    }

    internal static InstrumentException Unusable(string reason, Exception? cause = null) =>
        new(
            "VISA.NET cannot start: "
                + $"{reason} Install NI-VISA or Keysight IO Libraries of 2025 or later with .NET support. "
                + "Then put Ivi.Visa.dll, from the package IviFoundation.Visa, beside this program, "
                + $"or set {FolderVariable} to a folder that holds the assemblies. "
                + "--visa native needs none of them.",
            cause
        );

    /// <summary>The vendor's assembly and Ivi.Visa are chosen as a pair, since each runs only with its like.</summary>
    private static string? Find(string name)
    {
        var pair = name is Ivi or Ni ? VisaBuild.FirstPair(Builds(Ni), Builds(Ivi)) : null;
        return pair is var (vendor, ivi) ? (name == Ivi ? ivi : vendor).Path : Builds(name).FirstOrDefault()?.Path;
    }

    /// <summary>
    /// Best first. Installers leave builds for the .NET Framework beside those for .NET, and old versions beside new.
    /// </summary>
    private static List<VisaBuild> Builds(string name) =>
        [
            .. Folders
                .Where(Directory.Exists)
                .SelectMany(folder =>
                    Directory
                        .EnumerateFiles(folder, $"{name}.dll", Below)
                        .Select(VisaBuild.Read)
                        .OfType<VisaBuild>()
                        .OrderByDescending(build => build.Version)
                )
                .OrderBy(build => build.ForFramework),
        ];
}
