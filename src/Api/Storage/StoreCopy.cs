using Bondy.Reserving.Faults;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Api;

internal sealed record Copied(int Triangles, int Models, int Tasks, int Reviews, int Keys);

/// <summary>
/// Copies one moment of a store, which may be in use, into an empty one of either kind. All of it arrives, or none.
/// </summary>
internal static class StoreCopy
{
    public static async Task<Copied> CopyAsync(Database from, Database to)
    {
        await from.RequireCurrentAsync();
        await to.MigrateAsync();
        await using var source = from.Open();
        await using var snapshot = await from.BeginSnapshotAsync(source);
        var copied = new Copied(
            await source.Triangles.CountAsync(),
            await source.Models.CountAsync(),
            await source.Tasks.CountAsync(),
            await source.Reviews.CountAsync(),
            await source.Keys.CountAsync()
        );
        await to.WriteAsync(Organisation.Default.Name, async target =>
        {
            if (
                await target.Triangles.AnyAsync()
                || await target.Models.AnyAsync()
                || await target.Tasks.AnyAsync()
                || await target.Reviews.AnyAsync()
            )
            {
                throw new SetupException(
                    $"The store in {to.Location} already holds data. Copy into an empty one; nothing was changed."
                );
            }

            await CopyAsync(source.Triangles, target);
            await CopyAsync(source.Models, target);
            await CopyAsync(source.Tasks, target);
            await CopyAsync(source.Reviews, target);
            await CopyAsync(source.Keys, target);
            await CopyAsync(source.Blobs, target);
            foreach (var task in await TaskStore.PendingAsync(source))
            {
                await to.QueueAsync(target, task);
            }
        });
        return copied;
    }

    /// <summary>
    /// The folder appears only once it is whole, so that a backup that was cut short cannot be taken for an empty one.
    /// </summary>
    public static async Task<Copied> BackUpAsync(Database from, string folder)
    {
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        if (Path.Exists(folder))
        {
            throw new SetupException($"{folder} already exists. Name a new folder for the backup.");
        }

        var partial = $"{folder}.{Guid.NewGuid():N}.partial";
        try
        {
            Copied copied;
            using (var to = new SqliteDatabase(partial))
            {
                copied = await CopyAsync(from, to);
                await to.SealAsync();
            }

            Directory.Move(partial, folder);
            return copied;
        }
        catch when (Directory.Exists(partial))
        {
            Directory.Delete(partial, recursive: true);
            throw;
        }
    }

    private static async Task CopyAsync<T>(DbSet<T> rows, BondyContext target)
        where T : class
    {
        // A blob's parts are half a megabyte each.
        await foreach (var batch in rows.AsAsyncEnumerable().Chunk(32))
        {
            target.AddRange(batch);
            await target.SaveChangesAsync();
            target.ChangeTracker.Clear();
        }
    }
}
