using System.ComponentModel;
using System.Text.Json;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews;
using Bondy.Reserving.Reviews.Contracts;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Api;

internal sealed record ListedReview(
    string Id,
    string Name,
    DateOnly ValuationDate,
    [property: Description("When its request was accepted.")] DateTimeOffset Created
)
{
    public static ListedReview Of(ReviewRow row) =>
        new(row.Id, row.Name, row.ValuationDate, new DateTimeOffset(row.Created, TimeSpan.Zero));
}

/// <summary>
/// Stored reviews. Each keeps its own copy of its triangle, and its answer as the JSON that was sent, so that nothing
/// done later changes a figure that was signed. A roll-forward keeps the same of the review before it.
/// </summary>
internal sealed class ReviewStore(Database database, MemoryBudget memory)
{
    private const int MostTries = 10;

    // What an answer's JSON comes to once it is parsed and made into a report.
    private const int Expansion = 10;

    /// <summary>The row that a review will have. A taken name is refused here, before any work is done.</summary>
    public async Task<ReviewRow> AcceptAsync(Organisation organisation, string name, bool overwrite, string? previous)
    {
        if (name == previous)
        {
            throw InputException.Option("name", "is that of the review which this one rolls forward. Choose another.");
        }

        var row = new ReviewRow { Organisation = organisation.Name, Name = Names.Check(name, "name") };
        var rival = await database.ReadAsync(db => RivalAsync(db, row, overwrite));
        row.Follow(rival?.Created);
        return row;
    }

    /// <summary>Returns the review as it is stored, with its id and name.</summary>
    public async Task<Review> SaveAsync(ReviewRow row, ReviewJob job, Review review, bool overwrite)
    {
        var stored = review with { Id = row.Id, Name = row.Name };
        var blobs = new List<Blob>();
        row.ValuationDate = review.ValuationDate;
        Add(job.Triangle, Roles.Cells, stored, Roles.Answer);
        if (job.Previous is { Triangle: { } earlier } previous)
        {
            Add(earlier, Roles.PreviousCells, previous.Review, Roles.PreviousAnswer);
        }

        await database.WriteAsync(row.Organisation, blobs, db => PutAsync(db, row, overwrite));
        return stored;

        void Add(Triangle triangle, string cellsRole, Review own, string answerRole)
        {
            var answer = JsonSerializer.SerializeToUtf8Bytes(own, Json.Options);
            row.Size += (TriangleSize.Of(triangle) * sizeof(double)) + ((long)answer.Length * Expansion);
            blobs.Add(Blob.Of(row.Id, cellsRole, triangle));
            blobs.Add(new Blob(row.Id, answerRole, writer => WriteAnswer(writer, answer)));
        }
    }

    public Task<Listing<ListedReview>> ListAsync(Organisation organisation, Paging paging) =>
        database.ReadAsync(db =>
            paging.ListAsync(
                Owned(db, organisation.Name)
                    .Where(row => paging.Name == null || row.Name == paging.Name)
                    .OrderBy(row => row.Created)
                    .ThenBy(row => row.Id)
                    .Select(row => ListedReview.Of(row))
            )
        );

    public async Task<ReviewRow> FindAsync(Organisation organisation, string id) =>
        await database.ReadAsync(db => Owned(db, organisation.Name).SingleOrDefaultAsync(row => row.Id == id))
        ?? throw Missing("with id", id);

    /// <summary>The answer's JSON, byte for byte.</summary>
    public async Task<byte[]> AnswerAsync(ReviewRow row) =>
        await TryReadAsync(row, Roles.Answer, ReadAnswer) ?? throw Missing("with id", row.Id);

    public async Task<Review> ReviewAsync(ReviewRow row) => Parse(await AnswerAsync(row));

    public async Task<Triangle> TriangleAsync(ReviewRow row) =>
        await TryReadAsync(row, Roles.Cells, TriangleCodec.Read) ?? throw Missing("with id", row.Id);

    /// <summary>The review that has this name now, even if it is overwritten while it is read.</summary>
    public async Task<PreviousReview> PreviousAsync(Organisation organisation, string name)
    {
        Names.Check(name, "previous");
        for (var tries = 0; tries < MostTries; tries++)
        {
            var row = await database.ReadAsync(db => NamedAsync(db, organisation.Name, name))
                ?? throw Missing("named", name);
            if (await TryReadAsync(row, Roles.Cells, Roles.Answer) is { } previous)
            {
                return previous;
            }
        }

        throw Missing("named", name);
    }

    /// <summary>
    /// The review that a stored one rolled forward, as it was then. Null if that one is gone, or kept no copy.
    /// </summary>
    public async Task<PreviousReview?> KeptPreviousAsync(Organisation organisation, string id) =>
        await database.ReadAsync(db => Owned(db, organisation.Name).SingleOrDefaultAsync(row => row.Id == id))
            is { } found
            ? await TryReadAsync(found, Roles.PreviousCells, Roles.PreviousAnswer)
            : null;

    public Task DeleteAsync(Organisation organisation, string id) =>
        database.WriteAsync(organisation.Name, db => DeleteAsync(db, organisation.Name, id));

    private static async Task PutAsync(BondyContext db, ReviewRow row, bool overwrite)
    {
        var rival = await RivalAsync(db, row, overwrite);
        if (rival?.Created > row.Created)
        {
            // Of several overwrites, the one accepted last wins, whichever finishes last.
            await db.DeleteBlobsAsync(row.Id);
            return;
        }

        if (rival is not null)
        {
            await DeleteAsync(db, row.Organisation, rival.Id);
        }

        db.Reviews.Add(row);
    }

    /// <summary>The review that the row would replace, if it may.</summary>
    private static async Task<ReviewRow?> RivalAsync(BondyContext db, ReviewRow row, bool overwrite)
    {
        var rival = await NamedAsync(db, row.Organisation, row.Name);
        return rival is null || overwrite ? rival : throw Names.Taken("review", row.Name, "name");
    }

    private static async Task DeleteAsync(BondyContext db, string organisation, string id)
    {
        if (await Owned(db, organisation).Where(row => row.Id == id).ExecuteDeleteAsync() == 0)
        {
            throw Missing("with id", id);
        }

        await db.DeleteBlobsAsync(id);
    }

    private static Task<ReviewRow?> NamedAsync(BondyContext db, string organisation, string name) =>
        Owned(db, organisation).SingleOrDefaultAsync(row => row.Name == name);

    private static IQueryable<ReviewRow> Owned(BondyContext db, string organisation) =>
        db.Reviews.Where(row => row.Organisation == organisation);

    private static void WriteAnswer(BinaryWriter writer, byte[] answer)
    {
        writer.WriteVersion();
        writer.Write7BitEncodedInt(answer.Length);
        writer.Write(answer);
    }

    private static byte[] ReadAnswer(BinaryReader reader)
    {
        reader.ReadVersion();
        var answer = new byte[reader.Read7BitEncodedInt()];
        reader.ReadExactly(answer);
        return answer;
    }

    private static Review Parse(byte[] answer) =>
        JsonSerializer.Deserialize<Review>(answer, Json.Options)
        ?? throw new InvalidDataException("The stored review is null.");

    private static RefusalException Missing(string how, string key) =>
        RefusalException.NotFound("review " + how, key, "GET review lists them.");

    private async Task<PreviousReview?> TryReadAsync(ReviewRow row, string cellsRole, string answerRole) =>
        await TryReadAsync(row, cellsRole, TriangleCodec.Read) is { } triangle
        && await TryReadAsync(row, answerRole, ReadAnswer) is { } answer
            ? new PreviousReview(triangle, Parse(answer))
            : null;

    private async Task<T?> TryReadAsync<T>(ReviewRow row, string role, Func<BinaryReader, T> read)
        where T : class
    {
        await memory.ForInputAsync(row.Size);
        return await database.ReadAsync(db => db.ReadAsync(row.Id, role, read));
    }
}
