using CouplerBench.Cli.Shell;
using CouplerBench.Core.Accounts;
using CouplerBench.Reports.Accounts;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Maintenance;

internal static class UsersCommand
{
    private const string PasswordVariable = "COUPLERBENCH_PASSWORD";

    private enum Act
    {
        List,
        Add,
        Remove,
    }

    public static Verb Create() =>
        new Verb("users", "List, add or remove the accounts for the pages", "list", Run)
            .Operand("ACTION", "list, add or remove", least: 0)
            .Operand(
                "NAME",
                $"The person's name. For add, the password comes from {PasswordVariable} or a prompt",
                least: 0
            )
            .Value("role", "ROLE", string.Join(", ", Keyword.All<Role>()))
            .Value("badge", "TEXT", "What their badge scans as. It signs them in with an operator's rights")
            .Value("sign", "FILE", "The .pfx file that this approver's certificates are signed with")
            .Flag(
                "force",
                "Give an account of that name a new password. It keeps what is not given, and --badge - takes its "
                    + "badge away"
            )
            .Database()
            .Json();

    private static int Run(Invocation call)
    {
        var act = Keyword.Parse<Act>(call.Operand("ACTION") ?? "list", "action");
        string Name() => call.Operand("NAME") ?? throw new InputException($"`users {act.Word()}` needs a name.");
        var (name, role) = act == Act.List ? ("", null) : (Name(), call.Word<Role>("role"));
        if (act == Act.Add && role is null && !call.Flag("force"))
        {
            throw new InputException($"Give --role: {PlainText.List(Keyword.All<Role>(), "or")}.");
        }

        using var workspace = call.OpenWorkspace(create: act == Act.Add);
        if (act == Act.Add)
        {
            string? password = Environment.GetEnvironmentVariable(PasswordVariable)
                ?? call.Terminal.AskSecret("Password:", call.Abort);
            workspace.Accounts.Add(
                name,
                role,
                password,
                call.Value("badge"),
                call.Value("sign"),
                call.Flag("force")
            );
        }
        else if (act == Act.Remove)
        {
            workspace.Accounts.Remove(name);
        }

        Show(call, workspace.Accounts.All());
        return ExitCode.Pass;
    }

    private static void Show(Invocation call, List<Account> accounts)
    {
        if (call.Json)
        {
            accounts.ForEach(account =>
                call.Terminal.ShowJson(json =>
                {
                    json.WriteString("name", account.Name);
                    json.WriteString("role", account.Role.Word());
                })
            );
        }
        else
        {
            call.Terminal.Show([
                accounts.Count > 0
                    ? AccountReport.Table(accounts)
                    : new Paragraph("There is no account, so the pages ask for none."),
            ]);
        }
    }
}
