using System.Data;
using System.Data.Common;
using Bondy.Reserving.Faults;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;
using Npgsql;

namespace Bondy.Api;

/// <summary>
/// The store that several nodes share. Advisory locks put each organisation's changes, and migrations, in single file.
/// </summary>
internal sealed class PostgresDatabase(NpgsqlDataSource source, string location)
    : Database(new DbContextOptionsBuilder<BondyContext>().UseNpgsql(source))
{
    // The first half of each advisory lock's key.
    private const int MigrationLock = 0x426F6E00;
    private const int OrganisationLock = 0x426F6E01;

    private const int RequestConnections = 16;

    // With these the server drops a vanished node's connections within 30 s, which frees its tasks.
    private const string ServerOptions =
        "-c tcp_keepalives_idle=10 -c tcp_keepalives_interval=5 -c tcp_keepalives_count=4 -c "
        + "tcp_user_timeout=30000 -c idle_in_transaction_session_timeout=0";

    public override string Location { get; } = location;

    public override string Setting => "Bondy__Postgres";

    public PostgresQueue Queue { get; } = new(source);

    public static PostgresDatabase Connect(string connectionString)
    {
        try
        {
            var builder = new NpgsqlDataSourceBuilder(connectionString) { Name = "bondy" };
            var own = builder.ConnectionStringBuilder;
            own.Options = $"{ServerOptions} {own.Options}";

            // Npgsql's default pool alone would fill a default server, and its default Kerberos probe needs a library
            // that slim images lack.
            own.MaxPoolSize = own.ShouldSerialize("Maximum Pool Size")
                ? own.MaxPoolSize
                : SharedTaskQueue.Slots + RequestConnections;
            own.GssEncryptionMode = own.ShouldSerialize("GSS Encryption Mode")
                ? own.GssEncryptionMode
                : GssEncryptionMode.Disable;
            if (own.MaxPoolSize <= SharedTaskQueue.Slots)
            {
                throw new SetupException(
                    $"Maximum Pool Size in Bondy__Postgres must be above {SharedTaskQueue.Slots}, "
                        + "as each running task holds a connection. Raise it, or leave it out."
                );
            }

            return new PostgresDatabase(builder.Build(), $"PostgreSQL at {own.Host}:{own.Port}/{own.Database}");
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The cause is left out, as it may quote the password.
            throw new SetupException(
                "Bondy__Postgres is not a connection string. "
                    + "Write it as Host=db;Database=bondy;Username=bondy;Password=secret."
            );
        }
    }

    public override Task<T> ReadAsync<T>(Func<BondyContext, Task<T>> read) => RepeatablyAsync(read);

    public override async Task WriteAsync(
        string organisation,
        IReadOnlyList<Blob> blobs,
        Func<BondyContext, Task> write
    )
    {
        var begun = false;
        try
        {
            await TransactAsync(organisation, blobs, LockedAsync);
        }
        catch (Exception fault) when (!begun && IsTransient(fault))
        {
            source.Clear();
            await TransactAsync(organisation, blobs, LockedAsync);
        }

        async Task LockedAsync(BondyContext db)
        {
            await db.Database.ExecuteSqlAsync(
                $"SELECT pg_advisory_xact_lock({OrganisationLock}, hashtext({organisation}))"
            );
            begun = true;
            await write(db);
        }
    }

    public override Task QueueAsync(BondyContext db, TaskRow task) => Queue.SendAsync(db, task);

    public override ITaskQueue CreateTaskQueue(IServiceProvider services) =>
        ActivatorUtilities.CreateInstance<SharedTaskQueue>(services, Queue);

    /// <summary>One statement, which checks nothing first and so needs no lock.</summary>
    public override async Task<bool> ReportProgressAsync(string taskId, double progress)
    {
        var updated = await RepeatablyAsync(db =>
            TaskStore
                .Pending(db)
                .Where(row => row.Id == taskId)
                .ExecuteUpdateAsync(set => set.SetProperty(row => row.Progress, progress))
        );
        return updated > 0;
    }

    public override Task<IDbContextTransaction> BeginSnapshotAsync(BondyContext db) =>
        db.Database.BeginTransactionAsync(IsolationLevel.RepeatableRead);

    public override void Dispose()
    {
        Queue.Dispose();
        source.Dispose();
    }

    protected override async Task WhileNoOtherMigratesAsync(Func<Task> migrate)
    {
        await using var holder = Open();
        await using var transaction = await holder.Database.BeginTransactionAsync();

        // Another node's migration may take a long time.
        await using var command = holder.Database.GetDbConnection().CreateCommand();
        command.CommandText = $"SELECT pg_advisory_xact_lock({MigrationLock}, 0)";
        command.CommandTimeout = 0;
        await command.ExecuteNonQueryAsync();
        await migrate();
        await Queue.OpenAsync();
    }

    /// <summary>For work that is safe to do twice.</summary>
    private async Task<T> RepeatablyAsync<T>(Func<BondyContext, Task<T>> work)
    {
        try
        {
            return await OnceAsync();
        }
        catch (Exception fault) when (IsTransient(fault))
        {
            source.Clear();
            return await OnceAsync();
        }

        async Task<T> OnceAsync()
        {
            await using var db = Open();
            return await work(db);
        }
    }

    /// <summary>After the server restarts, the pool still holds dead connections.</summary>
    private static bool IsTransient(Exception fault) =>
        fault is DbException { IsTransient: true } || (fault.InnerException is { } cause && IsTransient(cause));
}
