using CouplerBench.Core.Accounts;
using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;

namespace CouplerBench.Storage.Accounts;

/// <summary>The accounts of one database. Format 1 has none.</summary>
public sealed class AccountTable
{
    private const string Columns = "login, name, role, password_hash, badge_hash, signing_key";

    private readonly Sql _sql;

    internal AccountTable(Sql sql) => _sql = sql;

    public List<Account> All() =>
        _sql.Format < 2
            ? []
            : _sql.Rows($"SELECT {Columns} FROM accounts ORDER BY login")
                .ConvertAll(row => new Account(
                    $"{row[0]}",
                    $"{row[1]}",
                    Keyword.Parse<Role>($"{row[2]}", "stored word"),
                    $"{row[3]}"
                )
                {
                    BadgeHash = row[4] as string,
                    SigningKey = row[5] as string,
                });

    /// <summary>Replaces an account of the same login.</summary>
    public void Put(Account account) =>
        _sql.Transaction(() =>
        {
            Remove(account.Login);
            _sql.Execute(
                $"INSERT INTO accounts ({Columns}) VALUES (@0, @1, @2, @3, @4, @5)",
                account.Login,
                account.Name,
                account.Role.Word(),
                account.PasswordHash,
                account.BadgeHash,
                account.SigningKey
            );
        });

    public bool Remove(string login)
    {
        if (_sql.Format < 2)
        {
            throw new StorageException(
                $"{Phrase.File(_sql.Name)} is still in format 1, which has no accounts. " + $"{Remedy.Sync.Advice()}"
            );
        }

        return _sql.Execute("DELETE FROM accounts WHERE login = @0", login) > 0;
    }
}
