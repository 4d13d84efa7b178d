using System.Data.Common;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Storage;

namespace Bondy.Api;

/// <summary>
/// The store. Every change is one transaction, and an organisation's changes happen one at a time, so check-then-write
/// is safe.
/// </summary>
internal abstract class Database(DbContextOptionsBuilder<BondyContext> options) : IDisposable
{
    private readonly PooledDbContextFactory<BondyContext> _contexts = ContextsOf(options);

    private long? _quota;

    /// <summary>Where the store is, fit for a log.</summary>
    public abstract string Location { get; }

    /// <summary>What to check when it cannot be opened.</summary>
    public abstract string Setting { get; }

    protected virtual bool Exists => true;

    public static Database For(Settings settings)
    {
        var database = NamedBy(settings);
        database._quota = settings.Limits.StoredBytesPerOrganisation;
        return database;
    }

    public static PooledDbContextFactory<BondyContext> ContextsOf(DbContextOptionsBuilder<BondyContext> options) =>
        new(
            options
                .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
                .ConfigureWarnings(warnings => warnings.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning))
                .Options
        );

    public static bool IsFault(Exception fault) =>
        fault is DbException || (fault.InnerException is { } cause && IsFault(cause));

    public BondyContext Open() => _contexts.CreateDbContext();

    public virtual async Task<T> ReadAsync<T>(Func<BondyContext, Task<T>> read)
    {
        await using var db = Open();
        return await read(db);
    }

    /// <param name="blobs">Written in the same transaction, before the organisation's lock is taken.</param>
    public abstract Task WriteAsync(string organisation, IReadOnlyList<Blob> blobs, Func<BondyContext, Task> write);

    public Task WriteAsync(string organisation, Func<BondyContext, Task> write) => WriteAsync(organisation, [], write);

    /// <summary>Adds a task to the store's own queue, if it has one. Call inside a write.</summary>
    public virtual Task QueueAsync(BondyContext db, TaskRow task) => Task.CompletedTask;

    /// <summary>The workers that run this store's tasks.</summary>
    public abstract ITaskQueue CreateTaskQueue(IServiceProvider services);

    /// <summary>False when the task has ended. Progress is stored only where other nodes need it.</summary>
    public abstract Task<bool> ReportProgressAsync(string taskId, double progress);

    /// <summary>A transaction that reads one moment of the store, and holds up no writer.</summary>
    public abstract Task<IDbContextTransaction> BeginSnapshotAsync(BondyContext db);

    /// <summary>Keeps other services out until this is disposed, if the store cannot be shared.</summary>
    public Task ClaimAsync() => ExplainingAsync(KeepOthersOutAsync);

    /// <summary>Gives the space of what was deleted back to the disk, unless a server sees to that.</summary>
    public virtual Task ReturnSpaceAsync(CancellationToken cancellation) => Task.CompletedTask;

    /// <summary>Creates the store, or brings it up to this release's format.</summary>
    public Task MigrateAsync() =>
        ExplainingAsync(() =>
            WhileNoOtherMigratesAsync(async () =>
            {
                await using var db = Open();
                var isCurrent = await IsCurrentAsync(db);
                await PrepareAsync();
                if (!isCurrent)
                {
                    await ApplyMigrationsAsync(db);
                }
            })
        );

    /// <summary>For commands that must not create or migrate the store.</summary>
    public Task RequireCurrentAsync() =>
        ExplainingAsync(async () =>
        {
            await using var db = Open();
            if (!Exists || !await IsCurrentAsync(db))
            {
                throw new SetupException(
                    $"There is no store of this release's format in {Location}. Check the name; "
                        + "if the store is older, start this release's service on it first."
                );
            }
        });

    public abstract void Dispose();

    protected virtual BondyContext OpenForWriting() => Open();

    protected virtual Task KeepOthersOutAsync() => Task.CompletedTask;

    protected abstract Task WhileNoOtherMigratesAsync(Func<Task> migrate);

    /// <summary>Sets the store up for use, once it is known not to be a newer release's.</summary>
    protected virtual Task PrepareAsync() => Task.CompletedTask;

    protected virtual Task ApplyMigrationsAsync(BondyContext db) => db.Database.MigrateAsync();

    protected async Task TransactAsync(string organisation, IReadOnlyList<Blob> blobs, Func<BondyContext, Task> write)
    {
        await using var db = OpenForWriting();
        await using var transaction = await db.Database.BeginTransactionAsync();
        foreach (var blob in blobs)
        {
            db.Write(blob);
        }

        await write(db);
        await db.SaveChangesAsync();
        if (blobs.Count > 0 && _quota is { } quota)
        {
            // Checked last, so that what the change replaces no longer counts.
            await Quota.CheckAsync(db, organisation, quota);
        }

        await transaction.CommitAsync();
    }

    private static Database NamedBy(Settings settings)
    {
        if (!string.IsNullOrWhiteSpace(settings.Postgres))
        {
            return PostgresDatabase.Connect(settings.Postgres);
        }

        if (string.IsNullOrWhiteSpace(settings.DataDirectory))
        {
            throw new SetupException("Bondy__DataDirectory is empty. Name a folder, or leave the setting out.");
        }

        return new SqliteDatabase(settings.DataDirectory, "Bondy__DataDirectory");
    }

    private async Task<bool> IsCurrentAsync(BondyContext db)
    {
        var applied = await db.Database.GetAppliedMigrationsAsync();
        var known = db.Database.GetMigrations();
        if (applied.Except(known).Any())
        {
            throw new SetupException(
                $"The store in {Location} was written by a newer Bondy. Upgrade this one; nothing was changed."
            );
        }

        return !known.Except(applied).Any();
    }

    private async Task ExplainingAsync(Func<Task> open)
    {
        try
        {
            await open();
        }
        catch (Exception fault)
            when (IsFault(fault)
                || fault is IOException or UnauthorizedAccessException or System.Net.Sockets.SocketException
            )
        {
            throw new SetupException(
                $"Bondy cannot open its store in {Location}: {fault.GetBaseException().Message.TrimEnd('.')}. "
                    + $"Check {Setting}.",
                fault
            );
        }
    }
}
