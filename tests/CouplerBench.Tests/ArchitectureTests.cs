using System.Xml.Linq;
using CouplerBench.Rf.Couplers;
using CouplerBench.Sequencing.Sequencer;
using CouplerBench.Simulator;

namespace CouplerBench.Tests;

public class ArchitectureTests
{
    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Rf"] = [],
        ["Instruments"] = ["Rf"],
        ["VisaNet"] = ["Instruments"],
        ["Simulator"] = ["Rf"],
        ["Sequencing"] = ["Rf", "Instruments"],
        ["Storage"] = ["Sequencing"],
        ["Reports"] = ["Sequencing"],
        ["Web"] = ["Rf", "Instruments", "VisaNet", "Simulator", "Sequencing", "Storage", "Reports"],
        ["Cli"] = ["Rf", "Instruments", "VisaNet", "Simulator", "Sequencing", "Storage", "Reports", "Web"],
    };

    [Fact]
    public void Each_project_uses_only_what_the_design_allows()
    {
        static string Name(string path) => Path.GetFileNameWithoutExtension(path)["CouplerBench.".Length..];
        var projects = Directory.GetFiles(Needs.InRepo("src"), "*.csproj", SearchOption.AllDirectories);

        Assert.Equal(MayUse.Keys.Order(), projects.Select(Name).Order());
        Assert.All(projects, project =>
            Assert.Empty(
                XDocument
                    .Load(project)
                    .Descendants("ProjectReference")
                    .Select(reference => Name(reference.Attribute("Include")!.Value))
                    .Except(MayUse[Name(project)])
            )
        );
    }

    [Fact]
    public void The_arithmetic_knows_no_network_or_database() =>
        Assert.DoesNotContain(typeof(Coupler).Assembly.GetReferencedAssemblies(), name =>
            name.Name!.Contains("Net.") && !name.Name.StartsWith("MathNet") || name.Name.Contains("Data")
        );

    [Fact]
    public void The_simulator_carries_no_driver_file() =>
        Assert.Empty(typeof(SimulatorServer).Assembly.GetManifestResourceNames());

    [Fact]
    public void The_diagram_in_the_docs_is_the_machines_own() =>
        Assert.Contains(
            SequencerMachine.Diagram().Replace("\t", "  ").Trim(),
            File.ReadAllText(Needs.InRepo("docs/architecture.md"))
        );
}
