using System.IO.Compression;
using Bondy.Api;
using Bondy.Reserving.Compute;
using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging.Abstractions;

namespace Bondy.Tests.Faults;

public class GrowthTests
{
    private const string Motor = "motor-0123456789abcdef";
    private const string Marine = "marine-0123456789abcdef";

    [Fact]
    public async Task A_quota_refuses_one_organisation_until_it_makes_room()
    {
        await using var service = await TestService.StartAsync(
            "--Bondy:Limits:StoredBytesPerOrganisation=1000000",
            $"--Bondy:Keys:motor={Motor}",
            $"--Bondy:Keys:marine={Marine}"
        );
        using Caller motor = new(service.Address, Motor),
            marine = new(service.Address, Marine);
        var (_, small) = await motor.UploadAsync();
        var model = await motor.FitAsync(
            small,
            """{"autofit_override": {"samples_per_chain": 100, "max_samples_per_chain": 100}, "seed": 1}"""
        );

        // A draw takes 8 bytes. The prediction's 45 cells of 400 draws take 144,000.
        var large = Make.Of([
            new Cell(Period.Year(2020), new(2020, 12, 31), Fields.Of(("paid_loss", Value.Of(new double[110_000])))),
        ]);
        await motor.UploadAsync(large, "large");
        var (replacement, _) = await motor.UploadAsync(large, "large");
        (await motor.PostAsync("triangle", new { triangle_name = "more", triangle_data = large })).Refuses(
            400,
            "over_quota",
            "1,000,000",
            "Bondy__Limits__StoredBytesPerOrganisation"
        );
        var failed = await motor.EndAsync(await motor.StartPredictionAsync(model, small));
        Assert.Equal(("FAILURE", "over_quota"), (failed.Text("status"), failed.Text("task_response", "code")));
        Assert.Equal(2, await motor.CountAsync("triangle"));
        await marine.UploadAsync(large);

        (await motor.DeleteAsync($"triangle/{replacement}")).Ok();
        await motor.PredictAsync(model, small);
    }

    [Fact]
    public async Task Pruning_is_off_until_set_and_spares_what_is_recent_unfinished_or_a_models_fit()
    {
        using var store = new TestStore();
        using var database = store.Open();
        await database.MigrateAsync();
        var now = DateTime.UtcNow;
        await database.WriteAsync("motor", db =>
        {
            db.Tasks.AddRange(Enumerable.Range(0, 1001).Select(i => Aged($"old {i}", 8, TaskStatuses.Finished)));
            db.Tasks.AddRange(
                Aged("failed", 8, TaskStatuses.Failure),
                Aged("fit", 8, TaskStatuses.Finished),
                Aged("recent", 6, TaskStatuses.Finished),
                Aged("unfinished", 8, TaskStatuses.Pending)
            );
            db.Models.Add(
                new ModelRow
                {
                    Id = "model",
                    Organisation = "motor",
                    Name = "",
                    Class = "",
                    Type = "",
                    Config = "",
                    Seed = 0,
                    TriangleId = "",
                    TriangleName = "",
                    TaskId = "fit",
                }
            );
            return Task.CompletedTask;
        });

        Assert.Equal(1005, (await LeftByAsync(new Limits())).Count);
        Assert.Equal(["fit", "recent", "unfinished"], await LeftByAsync(new Limits { EndedTaskDays = 7 }));

        TaskRow Aged(string id, int days, string status) =>
            new()
            {
                Id = id,
                Organisation = "motor",
                Kind = FitHandler.Name,
                ModelId = "model",
                IsLong = false,
                Status = status,
                Created = now.AddDays(-days).Ticks,
            };

        async Task<List<string>> LeftByAsync(Limits limits)
        {
            using var upkeep = new Upkeep(database, limits, NullLogger<Upkeep>.Instance);
            await upkeep.PruneAsync(now, CancellationToken.None);
            return await database.ReadAsync(db => db.Tasks.Select(task => task.Id).OrderBy(id => id).ToListAsync());
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData("format-1")]
    public async Task Deleted_space_goes_back_to_the_disk_and_the_rest_stays_whole(string? released)
    {
        using var store = new TestStore(StoreKind.Embedded);
        if (released is not null)
        {
            ZipFile.ExtractToDirectory(Files.Fixture("stores", released + ".zip"), store.Folder);
        }

        using var database = store.Open();
        await database.MigrateAsync();
        var kept = new byte[1 << 20];
        new Random(1).NextBytes(kept);
        Blob[] blobs =
        [
            new("large", Roles.Cells, writer => writer.Write(new byte[70 << 20])),
            new("kept", Roles.Cells, writer => writer.Write(kept)),
        ];
        await database.WriteAsync("motor", blobs, _ => Task.CompletedTask);
        await database.WriteAsync("motor", db => db.DeleteBlobsAsync("large"));
        Assert.InRange(Megabytes(), 140, 200);

        await database.ReturnSpaceAsync(CancellationToken.None);
        Assert.InRange(Megabytes(), 1, 20);
        Assert.Equal(
            kept,
            await database.ReadAsync(db => db.ReadAsync("kept", Roles.Cells, reader => reader.ReadBytes(kept.Length)))
        );
        Assert.Equal(["ok"], await AskAsync<string>("PRAGMA integrity_check"));
        Assert.Equal([2], await AskAsync<int>("PRAGMA auto_vacuum"));
        Assert.Equal([32768], await AskAsync<int>("PRAGMA page_size"));

        long Megabytes() => new DirectoryInfo(store.Folder).GetFiles("bondy.db*").Sum(file => file.Length) >> 20;

        Task<List<T>> AskAsync<T>(string sql) =>
            database.ReadAsync(db => db.Database.SqlQueryRaw<T>(sql).ToListAsync());
    }
}
