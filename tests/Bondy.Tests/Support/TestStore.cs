using Bondy.Api;
using Bondy.Reserving.Compute;

namespace Bondy.Tests;

public enum StoreKind
{
    Embedded,
    Postgres,
}

/// <summary>
/// An empty store. Unless a test chooses, it is embedded, or in PostgreSQL when BONDY_TEST_STORE is postgres.
/// </summary>
internal sealed class TestStore(PostgresServer? server) : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string? _postgres = server?.CreateDatabase();

    public TestStore(StoreKind? kind = null)
        : this(
            (
                kind
                ?? Enum.Parse<StoreKind>(
                    Environment.GetEnvironmentVariable("BONDY_TEST_STORE") ?? "embedded",
                    ignoreCase: true
                )
            ) == StoreKind.Postgres
                ? SharedPostgres.Server
                : null
        ) { }

    public string Folder => _folder.Path;

    public string[] Arguments => [$"--Bondy:DataDirectory={Folder}", $"--Bondy:Postgres={_postgres}"];

    public Database Open() => Database.For(new Settings { DataDirectory = Folder, Postgres = _postgres });

    /// <summary>Runs the bondy command on this store.</summary>
    public Task<Command> RunAsync(params string[] arguments) => Command.RunAsync(arguments, settings: Arguments);

    public void Dispose() => _folder.Dispose();
}
