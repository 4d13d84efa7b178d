using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Api;

internal sealed record NamedTriangle(TriangleRow Row, Triangle Triangle);

internal sealed class TriangleStore(Database database, MemoryBudget memory, Limits limits)
{
    private const int MostTries = 10;

    /// <summary>Adds the row, in place of any of its name if allowed. Call inside a write.</summary>
    /// <param name="accepted">When its request was accepted, if that was before this write.</param>
    public static async Task PutAsync(
        BondyContext db,
        TriangleRow row,
        bool overwrite,
        string field,
        long accepted = long.MaxValue
    )
    {
        var replaced = await db
            .Triangles.Where(old => old.Organisation == row.Organisation && old.Name == row.Name)
            .Select(old => old.Id)
            .SingleOrDefaultAsync();
        if (replaced is not null)
        {
            if (!overwrite)
            {
                throw Names.Taken("triangle", row.Name, field);
            }

            await DeleteAsync(db, row.Organisation, replaced);
        }

        // Of several overwrites, the one accepted last wins, whichever finishes last.
        await TaskStore.SupersedeAsync(db, row, accepted);
        db.Triangles.Add(row);
    }

    public async Task<Named> CreateAsync(
        Organisation organisation,
        string name,
        Triangle triangle,
        bool overwrite,
        string field
    )
    {
        limits.Check(triangle);
        var row = new TriangleRow
        {
            Organisation = organisation.Name,
            Name = Names.Check(name, field),
            Size = TriangleSize.Of(triangle),
        };
        await database.WriteAsync(row.Organisation, [Blob.Of(row.Id, Roles.Cells, triangle)], db =>
            PutAsync(db, row, overwrite, field)
        );
        return new Named(row.Id, row.Name);
    }

    public Task<Listing<Named>> ListAsync(Organisation organisation, Paging paging) =>
        database.ReadAsync(db =>
            paging.ListAsync(
                db.Triangles.Where(row =>
                        row.Organisation == organisation.Name && (paging.Name == null || row.Name == paging.Name)
                    )
                    .OrderBy(row => row.Created)
                    .ThenBy(row => row.Id)
                    .Select(row => new Named(row.Id, row.Name))
            )
        );

    public async Task<TriangleRow> FindAsync(Organisation organisation, string id) =>
        await database.ReadAsync(db =>
            db.Triangles.SingleOrDefaultAsync(row => row.Organisation == organisation.Name && row.Id == id)
        ) ?? throw Missing("with id", id);

    /// <summary>The triangle that has this name now, even if it is overwritten while it is read.</summary>
    public async Task<NamedTriangle> NamedAsync(Organisation organisation, string name, string field)
    {
        Names.Check(name, field, lookup: true);
        for (var tries = 0; tries < MostTries; tries++)
        {
            var row = await database.ReadAsync(db =>
                db.Triangles.SingleOrDefaultAsync(row => row.Organisation == organisation.Name && row.Name == name)
            ) ?? throw Missing("named", name);
            await memory.ForInputAsync(row.Size * sizeof(double));
            if (await TryReadAsync(row.Id, Roles.Cells) is { } triangle)
            {
                return new NamedTriangle(row, triangle);
            }
        }

        throw Missing("named", name);
    }

    /// <summary>A model's or a task's copy of a triangle, once there is memory for it.</summary>
    public async Task<Triangle?> InputAsync(string owner, string role)
    {
        // A half-megabyte part of plain cells comes to this in memory.
        const long PartInMemory = 3 << 20;
        var parts = await database.ReadAsync(db =>
            db.Blobs.CountAsync(blob => blob.Owner == owner && blob.Role == role)
        );
        await memory.ForInputAsync(PartInMemory * parts);
        return await TryReadAsync(owner, role);
    }

    /// <summary>For routes that take a triangle either inline or by name.</summary>
    public async Task<Triangle> GivenAsync(Organisation organisation, Triangle? data, string? name) =>
        (data, name) switch
        {
            ({ } inline, null) => inline,
            (null, { } stored) => (await NamedAsync(organisation, stored, "triangle_name")).Triangle,
            _ => throw new InputException(
                "missing_option",
                "Give the triangle as exactly one of triangle_data and triangle_name.",
                "triangle_data"
            ),
        };

    public Task<Triangle> CellsAsync(TriangleRow row) => ReadAsync(row, Roles.Cells, TriangleCodec.Read);

    /// <summary>A prediction with the cells that it started from; any other triangle as it is.</summary>
    public async Task<Triangle> SquaredAsync(TriangleRow row) =>
        row.Fit is null
            ? await CellsAsync(row)
            : (await ReadAsync(row, Roles.Observed, TriangleCodec.Read)).Join(await CellsAsync(row));

    public async Task<Prediction> PredictionAsync(TriangleRow row) =>
        new(await ReadAsync(row, Roles.Observed, TriangleCodec.Read), await CellsAsync(row), await ReservesAsync(row));

    public Task<ReserveDraws> ReservesAsync(TriangleRow row)
    {
        if (row.Fit is null)
        {
            throw new InputException(
                "not_a_prediction",
                $"The triangle {InputException.Quote(row.Name)} is not a prediction, so it has no reserves. "
                    + "Use the id that a model's predict route returned, or POST square."
            );
        }

        return ReadAsync(row, Roles.Reserves, DrawsCodec.ReadReserves);
    }

    public Task DeleteAsync(Organisation organisation, string id) =>
        database.WriteAsync(organisation.Name, db => DeleteAsync(db, organisation.Name, id));

    private static async Task DeleteAsync(BondyContext db, string organisation, string id)
    {
        if (await db.Triangles.Where(row => row.Organisation == organisation && row.Id == id).ExecuteDeleteAsync() == 0)
        {
            throw Missing("with id", id);
        }

        await db.DeleteBlobsAsync(id);
    }

    private static RefusalException Missing(string how, string key) =>
        RefusalException.NotFound("triangle " + how, key, "GET triangle lists them.");

    private Task<Triangle?> TryReadAsync(string owner, string role) =>
        database.ReadAsync(db => db.ReadAsync(owner, role, TriangleCodec.Read));

    private async Task<T> ReadAsync<T>(TriangleRow row, string role, Func<BinaryReader, T> read)
        where T : class =>
        await database.ReadAsync(db => db.ReadAsync(row.Id, role, read)) ?? throw Missing("with id", row.Id);
}
