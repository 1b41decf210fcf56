using CouplerBench.Core.Accounts;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Accounts;

public static class AccountReport
{
    public static Table Table(IEnumerable<Account> accounts) =>
        new(
            ["Name", "Role", "Badge", "Signing key"],
            [
                .. accounts.Select(each => new Row([
                    each.Name,
                    each.Role.Word(),
                    each.BadgeHash is null ? "no" : "yes",
                    each.SigningKey is null ? "no" : "yes",
                ])),
            ]
        );
}
