using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Imports;
using CouplerBench.Operations.Imports;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Access;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Analysis;

/// <param name="Id">Names the batch while the server holds it.</param>
public sealed record ImportView(string Id, ImportBatch Batch, IReadOnlyList<ImportedUnit> Units);

/// <summary>Dropping files, correcting how they were understood, choosing the limits, and keeping them.</summary>
internal sealed class ImportRoutes
{
    // Dropped files wait in memory. Nothing is lost with them, since they are still on the user's disk.
    private readonly Recent<ImportBatch> _batches = new(most: 8);

    public IEnumerable<WebRoute> All =>
        [
            WebRoute.Post("/analyze", Right.Read, Drop),
            WebRoute.Get("/analyze/{id}", Right.Read, Show),
            WebRoute.Post("/analyze/{id}", Right.Read, request => Back(Correct(request)), Show),
            WebRoute.Post("/analyze/{id}/keep", Right.Judge, Keep, Show),
        ];

    private static IResult Back(string id) => Results.Redirect($"/analyze/{id}");

    private static ImportChoice ChoiceOf(SiteRequest request) =>
        new(
            request.Given("sequence"),
            request.Given("part"),
            request.Given("answers"),
            request.Given("idle-load"),
            request.Given("into-lot"),
            Keyword.Parse<Purpose>(request.Given("purpose") ?? Purpose.Production.Word(), "purpose")
        );

    private static List<ImportedUnit> Judge(SiteRequest request, ImportBatch batch) =>
        batch.Judge(request.Workspace, request.Site.Sequences, request.Author);

    /// <summary>A program may name the roles of two sweeps and the ports of the rest, and keep them at once.</summary>
    private static ImportBatch Read(SiteRequest request)
    {
        var (files, unread) = (new List<(string Field, DataSource File)>(), new List<Problem>());
        foreach (var file in request.Form.Files)
        {
            try
            {
                files.Add(
                    (file.Name, DataSource.Read(file.OpenReadStream(), Path.GetFileName(file.FileName), hash: true))
                );
            }
            catch (InputException error)
            {
                unread.Add(Problem.Of(error));
            }
        }

        var (choice, ports) = (ChoiceOf(request), request.Given("ports"));
        var importer = ImportBatch.ImporterFor(choice, request.Site.Workspace, request.Site.Sequences);
        var uses = FileUse.Guess(files.ConvertAll(each => each.File), importer);
        string? pair = uses.Where((_, i) => files[i].Field != "files").Select(use => use.Serial).FirstOrDefault();
        FileUse AsSent(FileUse use, int index) =>
            Enum.TryParse(files[index].Field, ignoreCase: true, out SweepRole role)
                ? use with { Serial = pair!, Ports = FileUse.PortsOf(importer.PathOf(role, port: null)) }
            : !use.IsSweep && ports is not null ? use with { Ports = ports, IsConfirmed = true }
            : use;
        return new ImportBatch([.. uses.Select(AsSent)], unread, choice);
    }

    private IResult Drop(SiteRequest request)
    {
        bool store = request.Field("store") is not null;
        if (store && !request.May(Right.Judge))
        {
            throw RightPolicies.Refusal(request.User, Right.Judge);
        }

        if (request.Form.Files.Count == 0)
        {
            throw new InputException("Choose a file to analyse.");
        }

        var batch = Read(request);
        string id = _batches.Hold(batch);

        if (store)
        {
            ImportBatch.Keep(request.Workspace, Judge(request, batch));
        }

        return request.Field("then") is null ? Page(request, id) : Back(id);
    }

    private IResult Show(SiteRequest request) => Page(request, request.InPath("id"));

    private IResult Page(SiteRequest request, string id)
    {
        var batch = BatchOf(id);
        try
        {
            return Pages.Of<ImportPage>(request, new ImportView(id, batch, Judge(request, batch)));
        }
        catch (InputException error)
        {
            return Pages.Of<ImportPage>(request, new ImportView(id, batch, [new(null, Problem.Of(error))]));
        }
    }

    private string Correct(SiteRequest request)
    {
        string id = request.InPath("id");
        var batch = BatchOf(id);
        var files = batch.Files.Select(
            (use, i) =>
                use with
                {
                    Serial = request.Given($"serial-{i}") ?? "",
                    Ports = request.Given($"ports-{i}") ?? "",
                    IsConfirmed = true,
                }
        );
        return _batches.Hold(batch with { Files = [.. files], Choice = ChoiceOf(request) }, id);
    }

    private IResult Keep(SiteRequest request)
    {
        string id = Correct(request);
        var units = Judge(request, BatchOf(id));
        if (request.Given("shown") != ImportBatch.Shown(units))
        {
            throw new InputException(
                "Something has changed since the results were shown, so nothing was kept. Read these, and keep them "
                    + "again."
            );
        }

        ImportBatch.Keep(request.Workspace, units);
        return Back(id);
    }

    private ImportBatch BatchOf(string id) =>
        _batches.Find(id)
        ?? throw new RefusedException(
                StatusCodes.Status404NotFound,
                "These files are no longer held. Drop them on the Runs page again."
            );
}
