using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Diagnostics;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace Bondy.Api;

/// <summary>The store. Every change is one transaction, and an organisation's changes happen one at a time, so check-then-write is safe.</summary>
internal abstract class Database(DbContextOptionsBuilder<BondyContext> options) : IDisposable
{
    private readonly PooledDbContextFactory<BondyContext> _contexts = new(options
        .UseQueryTrackingBehavior(QueryTrackingBehavior.NoTracking)
        .ConfigureWarnings(warnings => warnings.Ignore(CoreEventId.ManyServiceProvidersCreatedWarning))
        .Options);

    /// <summary>Where the store is, fit for a log.</summary>
    public abstract string Location { get; }

    public static Database For(Settings settings) => new SqliteDatabase(settings.DataDirectory);

    public static bool IsFault(Exception fault) => fault is DbException || (fault.InnerException is { } cause && IsFault(cause));

    public BondyContext Open() => _contexts.CreateDbContext();

    public virtual async Task<T> ReadAsync<T>(Func<BondyContext, Task<T>> read)
    {
        await using var db = Open();
        return await read(db);
    }

    /// <param name="blobs">Written in the same transaction, before the organisation's lock is taken.</param>
    public abstract Task WriteAsync(string organisation, IReadOnlyList<Blob> blobs, Func<BondyContext, Task> write);

    public Task WriteAsync(string organisation, Func<BondyContext, Task> write) => WriteAsync(organisation, [], write);

    public async Task MigrateAsync()
    {
        try
        {
            await using var db = Open();
            await using var turn = await LockForMigrationAsync(db);
            var (applied, known) = (await db.Database.GetAppliedMigrationsAsync(), db.Database.GetMigrations());
            if (applied.Except(known).Any())
            {
                throw new SetupException($"The store in {Location} was written by a newer Bondy. Upgrade this one; nothing was changed.");
            }

            if (known.Except(applied).Any())
            {
                await ApplyMigrationsAsync(db);
            }
        }
        catch (Exception fault) when (IsFault(fault) || fault is IOException or UnauthorizedAccessException)
        {
            throw new SetupException($"Bondy cannot open its store in {Location}: {fault.GetBaseException().Message} Check Bondy__DataDirectory.", fault);
        }
    }

    public abstract void Dispose();

    protected abstract Task<IAsyncDisposable> LockForMigrationAsync(BondyContext db);

    protected virtual Task ApplyMigrationsAsync(BondyContext db) => db.Database.MigrateAsync();

    protected async Task TransactAsync(IReadOnlyList<Blob> blobs, Func<BondyContext, Task> write)
    {
        await using var db = Open();
        await using var transaction = await db.Database.BeginTransactionAsync();
        foreach (var blob in blobs)
        {
            db.Write(blob);
        }

        await write(db);
        await db.SaveChangesAsync();
        await transaction.CommitAsync();
    }
}
