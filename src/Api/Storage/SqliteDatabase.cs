using System.Data;
using Bondy.Reserving.Faults;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;

namespace Bondy.Api;

/// <summary>The embedded store: one SQLite file with a write-ahead log, so that reads never wait for a write.</summary>
internal sealed class SqliteDatabase(string directory, string setting = "the folder")
    : Database(new DbContextOptionsBuilder<BondyContext>().UseSqlite(ConnectionString(directory)))
{
    public const string FileName = "bondy.db";

    private const int MostLockTries = 100;

    private static readonly TimeSpan LockPause = TimeSpan.FromMilliseconds(100);

    // SQLite has one writer anyway, and its driver waits for the lock by sleeping in long steps.
    private readonly SemaphoreSlim _writer = new(1);
    private readonly SqliteWriteConnection _writing = new(ConnectionString(directory));

    private FileStream? _claim;
    private bool _triedRewriting;

    public override string Location { get; } = Path.GetFullPath(directory);

    public override string Setting { get; } = setting;

    protected override bool Exists => File.Exists(Path.Combine(Location, FileName));

    public override Task WriteAsync(string organisation, IReadOnlyList<Blob> blobs, Func<BondyContext, Task> write) =>
        AsWriterAsync(() => TransactAsync(organisation, blobs, write));

    public override async Task ReturnSpaceAsync(CancellationToken cancellation)
    {
        await using var connection = new SqliteConnection(ConnectionString(Location));
        await connection.OpenAsync(cancellation);
        var space = new SqliteSpace(connection);
        if (!_triedRewriting && !space.CanShrink)
        {
            // Once for each start, as a try that fails for want of room fills the disk for a moment.
            _triedRewriting = true;
            await AsWriterAsync(space.RewriteAsync);
        }

        while (space.CanShrink && space.HasSurplus)
        {
            cancellation.ThrowIfCancellationRequested();
            await AsWriterAsync(space.ShrinkAsync);
        }

        if (space.AwaitsTruncation)
        {
            await AsWriterAsync(space.TruncateAsync);
        }
    }

    public override ITaskQueue CreateTaskQueue(IServiceProvider services) =>
        ActivatorUtilities.CreateInstance<LocalTaskQueue>(services);

    public override Task<bool> ReportProgressAsync(string taskId, double progress) =>
        ReadAsync(db => TaskStore.Pending(db).AnyAsync(row => row.Id == taskId));

    /// <summary>
    /// This is the level at which the driver does not take the write lock. Without a shared cache, it still reads one
    /// committed moment.
    /// </summary>
    public override Task<IDbContextTransaction> BeginSnapshotAsync(BondyContext db) =>
        db.Database.BeginTransactionAsync(IsolationLevel.ReadUncommitted);

    /// <summary>Folds the log into the file, so that it can be read from a folder that cannot be written.</summary>
    public Task SealAsync()
    {
        CloseConnections();
        return ReadAsync(db => db.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = DELETE"));
    }

    public override void Dispose()
    {
        CloseConnections();
        _writing.Dispose();
        _writer.Dispose();
        _claim?.Dispose();
    }

    protected override BondyContext OpenForWriting() => _writing.Open();

    /// <summary>The system holds the lock for the process, so it ends with it, however that ends.</summary>
    protected override Task KeepOthersOutAsync()
    {
        CreateFolder();
        try
        {
            _claim = Lock("service.lock");
            return Task.CompletedTask;
        }
        catch (IOException fault) when (IsHeld(fault))
        {
            throw new SetupException(
                $"Another Bondy service is using the store in {Location}. Stop it first, or give this one its own "
                    + $"{Setting}. To run several on one store, use Bondy__Postgres.",
                fault
            );
        }
    }

    protected override async Task WhileNoOtherMigratesAsync(Func<Task> migrate)
    {
        CreateFolder();
        await using var turn = await LockAsync();
        await migrate();
    }

    /// <summary>Large pages suit blobs. Their size, and whether the file can shrink, are set as it is made.</summary>
    protected override async Task PrepareAsync()
    {
        await using var db = Open();
        await db.Database.OpenConnectionAsync();
        if (new FileInfo(Path.Combine(Location, FileName)).Length == 0)
        {
            await db.Database.ExecuteSqlRawAsync("PRAGMA page_size = 32768; PRAGMA auto_vacuum = INCREMENTAL");
        }

        await db.Database.ExecuteSqlRawAsync("PRAGMA journal_mode = WAL");
    }

    protected override async Task ApplyMigrationsAsync(BondyContext db)
    {
        // EF's own lock is a table that outlives a killed process; the file lock stands in for it.
        await db.Database.ExecuteSqlRawAsync("DROP TABLE IF EXISTS \"__EFMigrationsLock\"");
        await base.ApplyMigrationsAsync(db);
    }

    /// <summary>A sharing violation on Windows, and EWOULDBLOCK on Linux and on macOS.</summary>
    private static bool IsHeld(IOException fault) => fault.HResult is unchecked((int)0x80070020) or 11 or 35;

    private async Task AsWriterAsync(Func<Task> write)
    {
        await _writer.WaitAsync();
        try
        {
            await write();
        }
        catch (Exception fault) when (IsFault(fault))
        {
            // The fault may have left its transaction open.
            _writing.Close();
            throw;
        }
        finally
        {
            _writer.Release();
        }
    }

    /// <summary>A new folder is its owner's alone, as it holds every organisation's data.</summary>
    private void CreateFolder() =>
        _ = OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(Location)
            : Directory.CreateDirectory(
                Location,
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute
            );

    private FileStream Lock(string name) =>
        new(Path.Combine(Location, name), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);

    private void CloseConnections()
    {
        _writing.Close();
        using var connection = new SqliteConnection(ConnectionString(Location));
        SqliteConnection.ClearPool(connection);
    }

    private async Task<FileStream> LockAsync()
    {
        for (var tries = 0; ; tries++)
        {
            try
            {
                return Lock("migration.lock");
            }
            catch (IOException) when (tries < MostLockTries)
            {
                await Task.Delay(LockPause);
            }
        }
    }

    private static string ConnectionString(string directory) =>
        new SqliteConnectionStringBuilder
        {
            DataSource = Path.GetFullPath(Path.Combine(directory, FileName)),
        }.ToString();
}
