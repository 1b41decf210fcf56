using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;

namespace CouplerBench.VisaNet;

/// <summary>One installed build of a VISA.NET assembly.</summary>
/// <param name="NeedsIvi">The version of Ivi.Visa that it was built against; null for Ivi.Visa itself.</param>
public sealed record VisaBuild(string Path, Version Version, bool ForFramework, Version? NeedsIvi)
{
    /// <summary>Null for a file that is no assembly.</summary>
    internal static VisaBuild? Read(string path)
    {
        try
        {
            using var file = new PEReader(File.OpenRead(path));
            var metadata = file.GetMetadataReader();
            var references = metadata
                .AssemblyReferences.Select(metadata.GetAssemblyReference)
                .ToLookup(each => metadata.GetString(each.Name), each => each.Version);
            return new(
                path,
                metadata.GetAssemblyDefinition().Version,
                references.Contains("mscorlib"),
                references[VendorAssemblies.Ivi].FirstOrDefault()
            );
        }
        catch (Exception error)
            when (error
                    is BadImageFormatException
                        or InvalidOperationException
                        or IOException
                        or UnauthorizedAccessException
            )
        {
            return null;
        }
    }

    /// <summary>
    /// The first vendor's build, in the order given, that has an Ivi.Visa to suit it; null if none has.
    /// </summary>
    public static (VisaBuild Vendor, VisaBuild Ivi)? FirstPair(
        IEnumerable<VisaBuild> vendors,
        IReadOnlyList<VisaBuild> ivis
    ) =>
        vendors
            .SelectMany(vendor => ivis.Where(vendor.RunsOn).Select(ivi => ((VisaBuild, VisaBuild)?)(vendor, ivi)))
            .FirstOrDefault();

    private bool RunsOn(VisaBuild ivi) =>
        ivi.ForFramework == ForFramework
        && (NeedsIvi is null || (ivi.Version.Major == NeedsIvi.Major && ivi.Version >= NeedsIvi));
}
