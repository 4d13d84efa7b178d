using System.Text.Json.Nodes;
using Bondy.Api;
using Bondy.Reserving.Compute;
using Bondy.Reserving.Faults;
using Bondy.Reserving.Options;
using Microsoft.AspNetCore.Routing;

namespace Bondy.Tests.Routes;

public class AccessTests
{
    private const string Ours = "ours-0123456789abcdef";
    private const string Theirs = "theirs-0123456789abcdef";

    [Fact]
    public async Task Every_route_refuses_no_key_a_wrong_key_and_a_revoked_one()
    {
        await using var service = await TestService.StartAsync();
        var keys = service.Get<KeyStore>();
        var (row, key) = await keys.CreateAsync(Organisation.Default, null);
        using Caller revoked = new(service.Address, key),
            wrong = new(service.Address, key + "0"),
            anonymous = new(service.Address);
        anonymous.Http.DefaultRequestHeaders.Clear();
        await revoked.UploadAsync();
        await keys.RevokeAsync(row.Id);

        var routes = Routes(service).ToLookup(route => route.Path.StartsWith("/analytics/", StringComparison.Ordinal));
        Assert.All(routes[false], route => Assert.Matches("^/?(health.*|page/.*|samples/.*)?$", route.Path));
        Assert.InRange(routes[true].Count(), 40, 100);
        foreach (var (method, path) in routes[true].Append((HttpMethod.Get, "/ANALYTICS/triangle")))
        {
            (await anonymous.SendAsync(method, path)).Refuses(403, "missing_key");
            (await wrong.SendAsync(method, path)).Refuses(403, "invalid_key");
            (await revoked.SendAsync(method, path)).Refuses(403, "invalid_key");
        }

        (await anonymous.GetAsync("/health")).Ok();
    }

    [Fact]
    public async Task No_route_shows_or_changes_another_organisations_data()
    {
        await using var service = await TestService.StartAsync(
            $"--Bondy:Keys:motor={Ours}",
            $"--Bondy:Keys:marine={Theirs}"
        );
        using Caller owner = new(service.Address, Ours),
            other = new(service.Address, Theirs);
        var (triangle, name) = await owner.UploadAsync();
        string[] models =
        [
            await owner.FitAsync(name, name: "m"),
            await owner.FitAsync(name, "{}", type: "TraditionalChainLadder"),
            await owner.FitAsync(name, """{"loss_definition": "paid"}""", type: "TraditionalGCC"),
        ];
        var prediction = await owner.PredictAsync(models[0], name);
        var task = (await owner.GetAsync(models[0])).Ok().Text("modal_task_info", "id");
        var review = (await owner.PostAsync("review", new { triangle_name = name, name = "r" })).Ok().Text("id");
        string[] ids = [triangle, task, .. models.Append(prediction).Select(path => path.Split('/')[1]), review];

        foreach (
            var (method, path) in Routes(service)
                .Where(route => route.Path.StartsWith("/analytics/", StringComparison.Ordinal))
        )
        {
            foreach (var id in path.Contains("{id}", StringComparison.Ordinal) ? ids : [])
            {
                (await other.SendAsync(method, path.Replace("{id}", id, StringComparison.Ordinal))).Refuses(
                    404,
                    "not_found"
                );
            }

            if (method == HttpMethod.Get && !path.Contains('{', StringComparison.Ordinal))
            {
                // The page's listing is HTML, and the cash flow routes always refuse.
                var listing = await other.GetAsync(path);
                Assert.True(
                    listing.Message.IsSuccessStatusCode != path.Contains("cashflow", StringComparison.Ordinal),
                    path
                );
                Assert.All(ids, id => Assert.DoesNotContain(id, listing.Text, StringComparison.Ordinal));
            }
        }

        // Every body that can name something stored.
        var (_, own) = await other.UploadAsync();
        var ownModel = await other.FitAsync(own, name: "m");
        (string Path, object Body)[] requests =
        [
            .. models.Select(model =>
                (
                    model.Split('/')[0],
                    (object)
                        new
                        {
                            triangle_name = name,
                            model_name = "x",
                            model_type = ModelType
                                .All.First(type =>
                                    model.StartsWith(ModelRoutes.PathOf(type.ModelClass), StringComparison.Ordinal)
                                )
                                .Name,
                        }
                )
            ),
            .. (
                (string[])
                    [
                        "square",
                        "review",
                        ownModel + "/predict",
                        "methods/bondy",
                        "methods/trended-bondy",
                        "methods/pattern",
                        "methods/cape-cod",
                    ]
            ).Select(path => (path, (object)new { triangle_name = name })),
            .. ((string[])["square", ownModel + "/predict"]).Select(path =>
                (path, (object)new { triangle_name = own, predict_config = new { target_triangle = name } })
            ),
            ("review", new { triangle_name = own, previous = "r" }),
            ("backtest", new { triangle_name = name, cut_date = "2020-12-31" }),
            ("methods/cape-cod", new { triangle_name = own, model_id = ids[2] }),
            ("tail-model/compare", new { model_ids = new[] { ids[2] } }),
        ];
        foreach (var (path, body) in requests)
        {
            (await other.PostAsync(path, body)).Refuses(404, "not_found");
        }

        await other.UploadAsync(Make.Annual(null, [1]), name);
        await other.FitAsync(own, name: "m", overwrite: true);
        (
            await other.PostAsync(
                "review",
                new
                {
                    triangle_name = own,
                    name = "r",
                    overwrite = true,
                }
            )
        ).Ok();
        Assert.Equal("r", (await owner.GetAsync($"review/{review}")).Ok().Text("name"));
        Assert.Equal(Samples.Triangle.Cells, (await owner.TriangleAsync($"triangle/{triangle}")).Cells);
        Assert.Equal("FINISHED", (await owner.GetAsync($"tasks/{task}")).Ok().Text("status"));
        Assert.All(await Task.WhenAll(models.Append(prediction).Select(owner.GetAsync)), answer => answer.Ok());
    }

    [Fact]
    public async Task The_first_key_reaches_older_data_and_no_key_or_value_is_stored_or_logged_in_the_clear()
    {
        using var store = new TestStore();
        using var service = new ServiceProcess([
            .. store.Arguments,
            "--Logging:Console:FormatterName=json",
            "--Logging:LogLevel:Default=Trace",
            "--Logging:LogLevel:Microsoft=Trace",
        ]);
        using var before = await service.ConnectAsync();
        var (_, name) = await before.UploadAsync(Make.Annual(1000, [100, 160, 271828182], [110, 170], [90]));

        Assert.Contains(
            "organisation default",
            (await store.RunAsync("keys", "create", "--organisation", "Motor")).Errors,
            StringComparison.Ordinal
        );
        var key = (await store.RunAsync("keys", "create", "--label", "pipeline")).Ok().Trim();
        (await before.GetAsync("triangle")).Refuses(403);
        using var after = await service.ConnectAsync(key);
        await after.FitAsync(name);
        (await after.PostAsync("square", "year,12,24\n2020,271828182,x271828182\n2021,5,"u8.ToArray())).Refuses(
            400,
            "271828182"
        );
        (await after.SendAsync(HttpMethod.Get, "triangle", null, ("Host", "reserving.example"))).Ok();

        var listed = JsonNode.Parse((await store.RunAsync("keys", "list", "--json")).Ok()) ?? new JsonArray();
        Assert.Equal(("motor", "pipeline"), (listed.Text(0, "organisation"), listed.Text(1, "label")));
        (await store.RunAsync("keys", "revoke", listed.Text(1, "id"))).Ok();
        (await after.GetAsync("triangle")).Refuses(403, "revoked");
        Assert.Equal(1, (await store.RunAsync("keys", "revoke", "nothing")).ExitCode);

        using var database = store.Open();
        var kept = Json.Write(await new KeyStore(database, new Settings()).ListAsync());
        await Eventually.TrueAsync(() => service.Log.Split("\"Status\":403").Length == 3, "both refusals are logged");
        Assert.All([key[^48..], "271828182"], secret =>
            Assert.DoesNotContain(secret, service.Log + kept, StringComparison.Ordinal)
        );
        Assert.Contains(
            "\"Kind\":\"fit\",\"Organisation\":\"default\",\"Outcome\":\"success\"",
            service.Log,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task The_SDK_signs_in()
    {
        await using var service = await TestService.StartAsync($"--Bondy:Keys:default={Theirs}, {Ours}");
        using Client.BondyClient signedIn = new(service.Address, Ours),
            anonymous = new(service.Address);
        Assert.NotEmpty((await signedIn.GetPriorsAsync()).Results);
        Assert.Equal(
            "missing_key",
            (await Assert.ThrowsAsync<Client.BondyException>(() => anonymous.GetPriorsAsync())).Code
        );
    }

    [Theory]
    [InlineData("--urls=http://0.0.0.0:0", "bondy keys create")]
    [InlineData("--urls=http://*:0", "bondy keys create")]
    [InlineData("--Kestrel:Endpoints:Web:Url=http://0.0.0.0:0", "bondy keys create")]
    [InlineData("--Bondy:Keys:motor=short", "at least 16")]
    [InlineData("--Bondy:Keys:motor=", "at least 16")]
    [InlineData($"--Bondy:Keys={Ours}", "Bondy__Keys__default")]
    [InlineData($"--Bondy:Keys:a b={Ours}", "letters")]
    [InlineData("--Bondy:Postgres=postgres://bondy:hidden@localhost/bondy", "Host=")]
    [InlineData("--Bondy:Limits:Cells=0", "positive")]
    [InlineData("--Bondy:Limits:Cels=5", "no setting Bondy__Limits__Cels")]
    [InlineData("--Bondy:Limits:BodyBytes=256MiB", "Bondy__Limits__BodyBytes must be a plain number")]
    [InlineData("--Bondy:Limits:StoredBytesPerOrganisation=5GB", "must be a plain number")]
    [InlineData("--Bondy:Limits:StoredBytesPerOrganisation=0", "Leave it out for no quota")]
    [InlineData("--Bondy:Limits:EndedTaskDays=0", "Leave it out to keep every task")]
    [InlineData("--OTEL_EXPORTER_OTLP_LOGS_ENDPOINT=hidden", "LOGS_ENDPOINT must be a whole address")]
    [InlineData("--Bondy:Key=hidden", "Bondy__Keys__default")]
    public async Task A_wrong_set_up_stops_the_start_and_says_the_fix(string setting, string fix)
    {
        using var store = new TestStore();
        var refusal = await Assert.ThrowsAsync<SetupException>(() =>
            Service.StartAsync([
                "--urls=http://127.0.0.1:0",
                "--Logging:Console:LogLevel:Default=None",
                .. store.Arguments,
                setting,
            ])
        );
        Assert.Contains(fix, refusal.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("hidden", refusal.ToString(), StringComparison.Ordinal);
    }

    private static IEnumerable<(HttpMethod Method, string Path)> Routes(TestService service) =>
        ((IEndpointRouteBuilder)service.App)
            .DataSources.SelectMany(source => source.Endpoints)
            .OfType<RouteEndpoint>()
            .SelectMany(route =>
                route
                    .Metadata.GetRequiredMetadata<HttpMethodMetadata>()
                    .HttpMethods.Select(method => (new HttpMethod(method), route.RoutePattern.RawText ?? ""))
            );
}
