using System.CommandLine;
using System.Globalization;
using Bondy.Api;
using Bondy.Reserving.Compute;
using Microsoft.EntityFrameworkCore;

namespace Bondy.Cli;

internal static class KeysCommand
{
    public static Command Create() =>
        new(
            "keys",
            """
            Make, list and revoke API keys, in the store that Bondy__DataDirectory or Bondy__Postgres names.
            A running service sees changes at once.

            Example:
              bondy keys create --organisation motor --label "quarterly pipeline"
            """
        )
        {
            Make(),
            List(),
            Revoke(),
        };

    private static Command Make()
    {
        var organisation = new Option<string>("--organisation")
        {
            Description = "Whose data the key sees. Default: default, which owns what was stored without a key.",
        };
        var label = new Option<string>("--label") { Description = "A note of who or what uses it." };
        var command = new Command("create", "Print a new key. Only its hash is stored, so it cannot be shown again.")
        {
            organisation,
            label,
        };
        command.SetAction((parsed, _) => WithKeysAsync(create: true, async (keys, database) =>
                {
                    var owner = parsed.GetValue(organisation) is { } name
                        ? Organisation.Named(name)
                        : Organisation.Default;
                    var (row, key) = await keys.CreateAsync(owner, parsed.GetValue(label));
                    Terminal.Line(key);
                    Terminal.Aside(
                        $"Made key {row.Id} for the organisation {owner.Name}, in {database.Location}. "
                            + "Keep it now: it cannot be shown again."
                    );
                    if (
                        !(await keys.ListAsync()).Exists(other => other.Organisation == Organisation.Default.Name)
                        && await database.ReadAsync(db =>
                            db.Triangles.AnyAsync(triangle => triangle.Organisation == Organisation.Default.Name)
                        )
                    )
                    {
                        Terminal.Aside(
                            "What was stored without a key belongs to the organisation default. "
                                + "'bondy keys create' makes a key for it."
                        );
                    }
                }));
        return command;
    }

    private static Command List()
    {
        var json = new Option<bool>("--json") { Description = "Print the list as JSON." };
        var command = new Command(
            "list",
            "List the stored keys. Those given in Bondy__Keys settings are not among them."
        )
        {
            json,
        };
        command.SetAction((parsed, _) => WithKeysAsync(create: false, async (keys, _) =>
                {
                    var rows = (await keys.ListAsync()).ConvertAll(row => new
                    {
                        row.Id,
                        row.Organisation,
                        Created = new DateTime(row.Created, DateTimeKind.Utc),
                        row.Revoked,
                        row.Label,
                    });
                    if (parsed.GetValue(json))
                    {
                        Terminal.Json(rows);
                        return;
                    }

                    Terminal.Table(
                        new Table(
                            "Keys",
                            ["Id", "Organisation", "Created", "State", "Label"],
                            rows.ConvertAll(
                                IReadOnlyList<TableCell> (row) =>
                                    [
                                        row.Id,
                                        row.Organisation,
                                        row.Created.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                                        row.Revoked ? "revoked" : "active",
                                        row.Label,
                                    ]
                            )
                        )
                    );
                }));
        return command;
    }

    private static Command Revoke()
    {
        var id = new Argument<string>("id") { Description = "From bondy keys list; it is also the key's second part." };
        var command = new Command("revoke", "Stop a key from working. Its organisation's data stays.") { id };
        command.SetAction((parsed, _) => WithKeysAsync(create: false, async (keys, _) =>
                {
                    await keys.RevokeAsync(parsed.GetRequiredValue(id));
                    Terminal.Line($"Revoked key {parsed.GetRequiredValue(id)}.");
                }));
        return command;
    }

    private static async Task WithKeysAsync(bool create, Func<KeyStore, Database, Task> work)
    {
        var settings = Settings.FromEnvironment();
        using var database = Database.For(settings);
        await (create ? database.MigrateAsync() : database.RequireCurrentAsync());
        await work(new KeyStore(database, settings), database);
    }
}
