using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Nodes;
using Bondy.Api;
using Bondy.Reserving.Faults;
using Bondy.Reserving.Options;
using Bondy.Reserving.Reviews.Contracts;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;
using Microsoft.EntityFrameworkCore.Metadata;
using Microsoft.EntityFrameworkCore.Migrations;
using Microsoft.EntityFrameworkCore.Migrations.Operations;

namespace Bondy.Tests.Promises;

/// <summary>
/// Each archive under Fixtures/stores holds a store as a release wrote it, and what that release answered. They are
/// never changed.
/// </summary>
public class StoredFormatTests
{
    public static TheoryData<string> EarlierFormats { get; } =
    ["format-1", "format-2", "format-3", "format-4", "format-5", "format-6"];

    [Theory]
    [MemberData(nameof(EarlierFormats))]
    public Task An_earlier_store_opens_whole(string format) => A_released_store_opens_whole(format, StoreKind.Embedded);

    [Theory]
    [MemberData(nameof(EarlierFormats))]
    [Trait(Slow.Trait, Slow.Value)]
    public Task An_earlier_store_opens_whole_in_PostgreSQL(string format) =>
        A_released_store_opens_whole(format, StoreKind.Postgres);

    [Theory]
    [InlineData("format-7", StoreKind.Embedded)]
    [InlineData("format-7", StoreKind.Postgres)]
    public async Task A_released_store_opens_whole(string format, StoreKind kind)
    {
        using var store = new TestStore(kind);
        ZipFile.ExtractToDirectory(Files.Fixture("stores", format + ".zip"), store.Folder);
        var recorded = JsonNode.Parse(File.ReadAllBytes(Path.Combine(store.Folder, "answers.json")))
            ?? new JsonObject();
        if (kind == StoreKind.Postgres)
        {
            using (var embedded = new SqliteDatabase(store.Folder))
            {
                await embedded.MigrateAsync();
            }

            (await store.RunAsync("store", "copy-from", store.Folder)).Ok();
        }

        using var service = new ServiceProcess(store.Arguments);
        using Caller api = await service.ConnectAsync(recorded.Text("key")),
            revoked = await service.ConnectAsync(recorded.Text("revoked_key"));
        (await revoked.GetAsync("triangle")).Refuses(403);
        foreach (var (path, answer) in recorded.At("stored").AsObject())
        {
            // Summaries are worked out when asked for, so their last digits depend on the processor.
            Holds(
                answer,
                (await api.GetAsync(path)).Ok(),
                path,
                path.EndsWith("summary", StringComparison.Ordinal) ? 1e-9 : 0
            );
        }

        foreach (var task in recorded.At("unfinished_tasks").AsArray())
        {
            Assert.Equal("FINISHED", (await api.GetAsync($"tasks/{task}?wait=120")).Ok().Text("status"));
        }

        foreach (var order in recorded.At("predictions").AsArray().OfType<JsonNode>())
        {
            var again = await api.SucceedAsync(
                await api.PostAsync(order.Text("model") + "/predict", order.At("request"))
            );
            Holds(
                order.At("triangle_data"),
                (await api.GetAsync($"triangle/{again.Text("predictions")}")).Ok().At("triangle_data"),
                order.Text("model"),
                1e-9
            );
        }

        foreach (var review in (await api.GetAsync("review")).Ok().At("results").AsArray().OfType<JsonNode>())
        {
            await RollsForwardAsync(api, review);
        }
    }

    [Fact]
    public async Task A_backup_from_a_later_release_keeps_every_byte()
    {
        using var folder = new TempFolder();
        using (var later = new SqliteDatabase(folder.Path))
        {
            await later.MigrateAsync();
            await later.WriteAsync("", db =>
                db.Database.ExecuteSqlRawAsync(
                    """INSERT INTO "__EFMigrationsHistory" VALUES ('99999999999999_Later', '99')"""
                )
            );
            await later.SealAsync();
        }

        var before = File.ReadAllBytes(folder.File(SqliteDatabase.FileName));
        using (var database = new SqliteDatabase(folder.Path))
        {
            await Assert.ThrowsAsync<SetupException>(database.MigrateAsync);
        }

        Assert.Equal(before, File.ReadAllBytes(folder.File(SqliteDatabase.FileName)));
    }

    [Theory]
    [InlineData(StoreKind.Embedded)]
    [InlineData(StoreKind.Postgres)]
    public async Task A_store_from_a_later_release_is_left_alone(StoreKind kind)
    {
        using var store = new TestStore(kind);
        using var database = store.Open();
        await database.MigrateAsync();
        await database.WriteAsync("", db =>
            db.Database.ExecuteSqlRawAsync(
                """INSERT INTO "__EFMigrationsHistory" VALUES ('99999999999999_Later', '99')"""
            )
        );
        Assert.Contains(
            "newer Bondy",
            (await Assert.ThrowsAsync<SetupException>(database.MigrateAsync)).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_migrations_make_the_tables_that_the_code_expects()
    {
        using var store = new TestStore(StoreKind.Embedded);
        using var database = store.Open();
        using var db = database.Open();
        var wanted = db.GetService<IMigrationsModelDiffer>()
            .GetDifferences(null, db.GetService<IDesignTimeModel>().Model.GetRelationalModel());
        var migrations = db.GetService<IMigrationsAssembly>();
        Assert.Equal(
            Describe(wanted),
            Describe([
                .. migrations.Migrations.Values.SelectMany(type =>
                    migrations.CreateMigration(type, db.Database.ProviderName ?? "").UpOperations
                ),
            ])
        );

        static IEnumerable<string> Describe(IReadOnlyList<MigrationOperation> operations)
        {
            var parts = new Dictionary<string, string>();
            var steps = operations.SelectMany<MigrationOperation, MigrationOperation>(operation =>
                operation is CreateTableOperation table ? table.Columns : [operation]
            );
            foreach (var step in steps)
            {
                switch (step)
                {
                    case AddColumnOperation column:
                        parts.Add($"{column.Table}.{column.Name}", $"{column.ClrType} {column.IsNullable}");
                        break;
                    case RenameColumnOperation column:
                        parts.Add($"{column.Table}.{column.NewName}", parts[$"{column.Table}.{column.Name}"]);
                        parts.Remove($"{column.Table}.{column.Name}");
                        break;
                    case SqlOperation sql when sql.Sql.Split(' ') is [_, _, var table, "DROP", "COLUMN", var name]:
                        parts.Remove($"{table}.{name}");
                        break;
                    case CreateIndexOperation index:
                        parts.Add(index.Name, $"{index.IsUnique}");
                        break;
                    case DropIndexOperation index:
                        parts.Remove(index.Name);
                        break;
                }
            }

            return parts.Select(part => $"{part.Key} {part.Value}").Order();
        }
    }

    /// <summary>A review's JSON is sent as it was stored, so only other uses show that it can still be read.</summary>
    private static async Task RollsForwardAsync(Caller api, JsonNode listed)
    {
        var path = $"review/{listed.Text("id")}";
        var stored = await api.GetAsync(path);
        Holds(stored.Ok(), JsonNode.Parse(Json.Write(Json.Read<Review>(stored.Text))), path, 0);
        var triangle = await api.GetAsync($"{path}/triangle");
        var next = await api.PostAsync($"review?previous={Uri.EscapeDataString(listed.Text("name"))}", triangle.Bytes);
        Assert.Equal(
            stored.Json.Number("segments", 0, "total", "ultimate", "mean"),
            next.Ok().Number("segments", 0, "roll_forward", "total", "previous_ultimate"),
            1e-6
        );
    }

    /// <summary>Later releases may add members, and nothing else.</summary>
    private static void Holds(JsonNode? expected, JsonNode? found, string where, double tolerance)
    {
        switch (expected)
        {
            case JsonObject members:
                Assert.All(members, member =>
                    Holds(member.Value, found?[member.Key], $"{where} {member.Key}", tolerance)
                );
                break;
            case JsonArray items:
                Assert.Equal(items.Count, found?.AsArray().Count);
                Assert.All(items.Index(), item => Holds(item.Item, found?[item.Index], where, tolerance));
                break;
            case JsonValue when tolerance > 0 && expected.GetValueKind() == JsonValueKind.Number && found is not null:
                Assert.Equal((double)expected, (double)found, tolerance * (1 + Math.Abs((double)expected)));
                break;
            default:
                Assert.True(JsonNode.DeepEquals(expected, found), $"{where} was {expected}, and is {found}");
                break;
        }
    }
}
