using System.Data.Common;
using System.Text;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Storage;

namespace Bondy.Api;

/// <summary>What a blob is to its owner. These are stored, so they never change.</summary>
internal static class Roles
{
    public const string Cells = "cells";
    public const string Observed = "observed";
    public const string Reserves = "reserves";
    public const string Draws = "draws";
    public const string Target = "target";
    public const string Answer = "answer";
    public const string PreviousCells = "previous_cells";
    public const string PreviousAnswer = "previous_answer";
}

internal sealed record Blob(string Owner, string Role, Action<BinaryWriter> Write)
{
    public static Blob Of(string owner, string role, Triangle triangle) =>
        new(owner, role, writer => TriangleCodec.Write(writer, triangle));
}

/// <summary>Binary data, stored in parts so that it is never held in memory twice.</summary>
internal static class Blobs
{
    public static void Write(this BondyContext db, Blob blob)
    {
        using var command = Command(
            db,
            "INSERT INTO blobs (owner, role, part, bytes) VALUES (@owner, @role, @part, @bytes)",
            blob.Owner,
            blob.Role
        );
        var part = Parameter(command, "part", 0);
        var bytes = Parameter(command, "bytes", Array.Empty<byte>());
        var parts = 0;
        using var stream = new PartWriter(chunk =>
        {
            part.Value = parts++;
            bytes.Value = chunk;
            command.ExecuteNonQuery();
        });
        using var writer = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        blob.Write(writer);
        stream.Complete();
    }

    /// <summary>Null when there is none. One statement reads every part, so a delete cannot cut it short.</summary>
    public static async Task<T?> ReadAsync<T>(
        this BondyContext db,
        string owner,
        string role,
        Func<BinaryReader, T> read
    )
        where T : class
    {
        await db.Database.OpenConnectionAsync();
        await using var command = Command(
            db,
            "SELECT bytes FROM blobs WHERE owner = @owner AND role = @role ORDER BY part",
            owner,
            role
        );
        await using var rows = await command.ExecuteReaderAsync();
        if (!rows.HasRows)
        {
            return null;
        }

        using var reader = new BinaryReader(new PartReader(rows));
        return read(reader);
    }

    public static Task DeleteBlobsAsync(this BondyContext db, string owner) =>
        db.Blobs.Where(blob => blob.Owner == owner).ExecuteDeleteAsync();

    private static DbCommand Command(BondyContext db, string sql, string owner, string role)
    {
        var command = db.Database.GetDbConnection().CreateCommand();
        command.CommandText = sql;
        command.Transaction = db.Database.CurrentTransaction?.GetDbTransaction();
        Parameter(command, "owner", owner);
        Parameter(command, "role", role);
        return command;
    }

    private static DbParameter Parameter(DbCommand command, string name, object value)
    {
        var parameter = command.CreateParameter();
        parameter.ParameterName = "@" + name;
        parameter.Value = value;
        command.Parameters.Add(parameter);
        return parameter;
    }
}
