using CouplerBench.Core.Benches;
using CouplerBench.Operations.Stations;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Tests.Stations;

public sealed class SequenceFolderTests : StationRig
{
    [Fact]
    public void A_file_is_parsed_again_only_once_it_has_changed()
    {
        Write("part.yaml", Samples.TwoPort());
        var folder = new SequenceFolder(Folder, Bench.None);
        var first = folder.Choices.Single();

        Assert.Same(first, folder.Choices.Single());
        Write("part.yaml", Samples.TwoPort().Replace("C30", "C3000"));
        Assert.Equal((null, "part.yaml"), (folder.FileFor("C30", null), folder.FileFor("c3000", null)));
    }

    [Theory]
    [InlineData("../part.yaml")]
    [InlineData("")]
    public void A_name_is_never_joined_to_a_path(string name)
    {
        Write("part.yaml", Samples.TwoPort());
        var folder = new SequenceFolder(Directory.CreateDirectory(Path.Combine(Folder, "line")).FullName, Bench.None);

        Assert.Throws<InputException>(() => folder.Read(name, null));
    }
}
