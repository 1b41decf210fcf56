using System.Security.Cryptography;
using System.Text;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Storage;
using Microsoft.AspNetCore.Identity;

namespace CouplerBench.Operations.Accounts;

/// <summary>Adds accounts, and tells who someone is.</summary>
public sealed class AccountBook(Database database)
{
    private const int ShortestPassword = 8;

    private static readonly PasswordHasher<string> Hasher = new();

    // An unknown name takes as long to refuse as a wrong password.
    private static readonly Lazy<string> Decoy = new(() => Hasher.HashPassword("", Guid.NewGuid().ToString()));

    public Account Add(string name, Role role, string? password, string? badge, string? signingKey, bool replace)
    {
        name = new RunLabels("-", Operator: name).Operator ?? throw new InputException("An account needs a name.");
        var (login, all) = (Account.LoginOf(name), database.Accounts.All());
        string? badgeHash = string.IsNullOrWhiteSpace(badge) ? null : HashOfBadge(badge);
        if (PlainText.Printable(name) != name)
        {
            throw new InputException("A name may not hold control characters.");
        }

        if (!replace && all.Exists(other => other.Login == login))
        {
            throw new InputException(
                $"{PlainText.Quote(name)} has an account already. Replace it with {Phrase.Field("force")}."
            );
        }

        if (!(password?.Length >= ShortestPassword))
        {
            throw new InputException($"The password needs at least {ShortestPassword} characters.");
        }

        if (badgeHash is not null && all.Exists(other => other.BadgeHash == badgeHash && other.Login != login))
        {
            throw new InputException("Another account has that badge.");
        }

        if (signingKey is not null && !File.Exists(signingKey))
        {
            throw new InputException($"{Phrase.File(signingKey)}: no such file.");
        }

        var account = new Account(login, name, role, Hasher.HashPassword(login, password!))
        {
            BadgeHash = badgeHash,
            SigningKey = signingKey is null ? null : Path.GetFullPath(signingKey),
        };
        database.Accounts.Put(account);
        return account;
    }

    public void Remove(string name)
    {
        if (!database.Accounts.Remove(Account.LoginOf(name)))
        {
            throw new InputException(
                Spelling.Unknown("account", name, database.Accounts.All().Select(account => account.Name))
            );
        }
    }

    /// <summary>Null if the name or the password is wrong.</summary>
    public Account? ByPassword(string name, string password)
    {
        var account = database.Accounts.All().Find(each => each.Login == Account.LoginOf(name));
        return
            Hasher.VerifyHashedPassword("", account?.PasswordHash ?? Decoy.Value, password)
            == PasswordVerificationResult.Failed
            ? null
            : account;
    }

    public Account? ByBadge(string badge) =>
        database.Accounts.All().Find(account => account.BadgeHash == HashOfBadge(badge));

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

    // A badge can be read off whoever wears it, so it is no secret and never gives more than an operator's rights.
    private static string HashOfBadge(string badge) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(badge.Trim())));
}
