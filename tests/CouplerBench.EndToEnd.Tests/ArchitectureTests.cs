using System.Reflection.Metadata;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Simulator;

namespace CouplerBench.EndToEnd.Tests;

public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Rf"] = [],
        ["Core"] = ["Rf"],
        ["Files"] = ["Core"],
        ["Instruments"] = ["Core", "Files"],
        ["Sequencer"] = ["Core", "Instruments"],
        ["Simulator"] = ["Rf"],
        ["Storage"] = ["Core", "Files"],
        ["Reports"] = ["Core", "Files"],
        ["VisaNet"] = ["Instruments"],
        ["Operations"] = ["Sequencer", "Storage", "Reports"],
        ["Web"] = ["Operations"],
        ["Cli"] = ["Web", "Simulator", "VisaNet"],
    };

    [Fact]
    public void Each_project_uses_only_what_the_design_allows()
    {
        static string Name(string path) => Path.GetFileNameWithoutExtension(path)["CouplerBench.".Length..];
        var projects = Directory.GetFiles(Needs.InRepo("src"), "CouplerBench.*.csproj", SearchOption.AllDirectories);

        Assert.Equal(MayUse.Keys.Order(), projects.Select(Name).Order());
        Assert.All(projects, project =>
            Assert.Empty(
                XDocument
                    .Load(project)
                    .Descendants("ProjectReference")
                    .Select(reference => reference.Attribute("Include")!.Value)
                    .Where(path => !path.StartsWith("Declarations/"))
                    .Select(Name)
                    .Except(MayUse[Name(project)])
            )
        );
    }

    [Fact]
    public void The_arithmetic_knows_no_network_or_database() =>
        Assert.DoesNotContain(typeof(Coupler).Assembly.GetReferencedAssemblies(), name =>
            name.Name!.Contains("Net.") && !name.Name.StartsWith("MathNet")
            || name.Name.Contains("Sql", StringComparison.OrdinalIgnoreCase)
        );

    [Fact]
    public void The_simulator_carries_no_driver_file() =>
        Assert.Empty(typeof(SimulatorServer).Assembly.GetManifestResourceNames());

    [Fact]
    public void Core_touches_no_file_socket_clock_YAML_or_JSON()
    {
        using var image = new System.Reflection.PortableExecutable.PEReader(
            File.OpenRead(typeof(Run).Assembly.Location)
        );
        var metadata = image.GetMetadataReader();
        var types = metadata
            .TypeReferences.Select(metadata.GetTypeReference)
            .Select(type => $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}")
            .ToList();
        var members = metadata.MemberReferences.Select(member =>
            metadata.GetString(metadata.GetMemberReference(member).Name)
        );

        Assert.Contains("System.DateTimeOffset", types);
        Assert.DoesNotContain(types, type =>
            Regex.IsMatch(type, @"^System\.(IO|Net|Text\.Json|TimeProvider|Console)|Stopwatch|Yaml|InputFile|DataFile")
        );
        Assert.DoesNotContain(members, member =>
            member is "get_Now" or "get_UtcNow" or "get_Today" or "get_MachineName"
        );
    }

    [Fact]
    public void The_sequencer_does_not_know_of_a_simulator() =>
        Assert.All(Directory.GetFiles(Needs.InRepo("src/CouplerBench.Sequencer"), "*.cs"), file =>
            Assert.DoesNotContain("simulat", File.ReadAllText(file), StringComparison.OrdinalIgnoreCase)
        );
}
