using System.CommandLine;
using Bondy.Api;
using Bondy.Reserving.Compute;

namespace Bondy.Cli;

internal static class StoreCommand
{
    public static Command Create() =>
        new(
            "store",
            """
            Back up or fill the store that Bondy__DataDirectory or Bondy__Postgres names.

            Examples:
              bondy store backup backups/monday
              Bondy__Postgres="Host=db;Database=bondy;Username=bondy" bondy store copy-from bondy-data
            """
        )
        {
            WithFolder(
                "backup",
                "Write one moment of the store to a new folder, which is itself an embedded store. "
                    + "The service may be running.",
                (database, folder) => StoreCopy.BackUpAsync(database, OutputFile.Resolve(folder))
            ),
            WithFolder(
                "copy-from",
                "Copy an embedded store or a backup, with its keys and unfinished tasks, into the store, "
                    + "which must be empty.",
                async (database, folder) =>
                {
                    using var source = new SqliteDatabase(folder);
                    return await StoreCopy.CopyAsync(source, database);
                }
            ),
        };

    public static bool IsStoreFault(Exception fault) => Database.IsFault(fault);

    private static Command WithFolder(string name, string description, Func<Database, string, Task<Copied>> copy)
    {
        var folder = new Argument<string>("folder");
        var command = new Command(name, description) { folder };
        command.SetAction(
            async (parsed, _) =>
            {
                using var database = Database.For(Settings.FromEnvironment());
                if (parsed.GetRequiredValue(folder) is not { Length: > 0 } given)
                {
                    throw new UsageException("Name a folder.");
                }

                var (triangles, models, tasks, reviews, keys) = await copy(database, given);
                Terminal.Line("Store", database.Location);
                Terminal.Line(
                    "Copied",
                    $"triangles {triangles:N0}, models {models:N0}, tasks {tasks:N0}, keys {keys:N0}, reviews {reviews:N0}"
                );
            }
        );
        return command;
    }
}
