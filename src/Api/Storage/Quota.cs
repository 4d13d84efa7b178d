using Bondy.Reserving.Faults;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Api;

/// <summary>The limit on what an organisation stores. Its blobs are measured each time, so no count can drift.</summary>
internal static class Quota
{
    /// <summary>Call at the end of a write, which the refusal undoes.</summary>
    public static async Task CheckAsync(BondyContext db, string organisation, long quota)
    {
        var stored = await StoredBytesAsync(db, organisation);
        if (stored > quota)
        {
            throw new RefusalException(
                400,
                "over_quota",
                $"With this, your organisation would store {stored:N0} bytes, and the most is {quota:N0}. "
                    + "Delete predictions, triangles, models or reviews, or raise "
                    + "Bondy__Limits__StoredBytesPerOrganisation."
            );
        }
    }

    /// <summary>Both kinds of store know a blob's length without reading it.</summary>
    private static Task<long> StoredBytesAsync(BondyContext db, string organisation)
    {
        var owners = IdsOf(db.Triangles, organisation)
            .Concat(IdsOf(db.Models, organisation))
            .Concat(IdsOf(db.Reviews, organisation))
            .Concat(IdsOf(TaskStore.Pending(db), organisation));
        return db.Blobs.Where(blob => owners.Contains(blob.Owner)).SumAsync(blob => (long)blob.Bytes.Length);
    }

    private static IQueryable<string> IdsOf<T>(IQueryable<T> rows, string organisation)
        where T : OwnedRow => rows.Where(row => row.Organisation == organisation).Select(row => row.Id);
}
