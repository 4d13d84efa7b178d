using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Bondy.Models.Options;

namespace Bondy.Tests.Fitting;

public class ModelOptionTests(TestService service) : IClassFixture<TestService>
{
    private const string Common = "loss_definition seed slice";
    private const string Stepped = Common + " recency_decay fit_window exclude";
    private const string Sampled = Stepped + " loss_family priors prior_only min_rel_pred autofit_override";

    private static readonly Triangle Losses = Make.Annual(500, [100, 150, 170], [110, 160], [120]);

    // For each option that has been released, a value other than its default.
    private static readonly JsonObject Stated = JsonSerializer.Deserialize<JsonObject>(
        """
        {
          "loss_definition": "paid", "seed": 1, "slice": {}, "recency_decay": 0.5, "fit_window": [0, 24],
          "exclude": [], "loss_family": "normal", "priors": {"sigma_slope__loc": 0}, "prior_only": true,
          "min_rel_pred": 1, "autofit_override": {"chains": 2}, "dev_lag_intercept": 6, "line_of_business": "CA",
          "informed_priors_version": "latest", "use_linear_noise": true, "use_volume_weighting": false,
          "ata_factors": [2], "development_resolution": 6, "development_offset": 6, "use_multivariate": true,
          "sigma_volume": true
        }
        """
    ) ?? [];

    private static IEnumerable<PropertyInfo> Declared =>
        ModelType.All.SelectMany(type => type.Defaults.GetType().GetProperties());

    [Theory]
    [InlineData("GeneralizedBondy", Sampled + " dev_lag_intercept line_of_business informed_priors_version")]
    [InlineData("Sherman", Sampled + " dev_lag_intercept line_of_business")]
    [InlineData("ChainLadder", Sampled + " use_linear_noise")]
    [InlineData("TraditionalChainLadder", Stepped + " use_volume_weighting line_of_business")]
    [InlineData("ManualATA", Common + " ata_factors development_resolution development_offset")]
    [InlineData("TraditionalGCC", Common + " recency_decay")]
    public void A_type_takes_its_records_options_and_refuses_the_rest(string name, string released)
    {
        var type = ModelType.Named(name);
        var own = type.Defaults.GetType().GetProperties().Select(OptionRules.NameOf).ToHashSet();
        Assert.Superset(released.Split(' ').ToHashSet(), own);

        var taken = Stated.Where(option => own.Contains(option.Key)).ToDictionary();
        Assert.Equal(1, type.Plan(Losses, Config(taken)).Seed);
        foreach (var foreign in Stated.ExceptBy(own, option => option.Key))
        {
            var refusal = Make.Refused(() => type.Plan(Losses, Config(taken.Append(foreign))), name, foreign.Key);
            Assert.Equal("unsupported_option", refusal.Code);
        }
    }

    [Fact]
    public void Another_types_option_is_accepted_at_its_default()
    {
        var config = Make.Options<ModelConfig>(
            """
            {
              "ata_factors": [2], "use_multivariate": false, "use_volume_weighting": true, "loss_family": "Gamma",
              "priors": {}, "autofit_override": {}, "recency_decay": 1, "line_of_business": null
            }
            """
        );
        Assert.Equal([Math.Log(2)], ModelType.Named("ManualATA").Fit(Losses, config).Draws["log_ata_0_12"]);
    }

    [Fact]
    public void A_types_record_serves_wherever_a_configuration_does()
    {
        var options = new TraditionalChainLadderOptions { UseVolumeWeighting = false };
        Assert.Equal(new ModelConfig { UseVolumeWeighting = false }, options.ToModelConfig());
        Assert.Equal(new ModelConfig().GetHashCode(), new ShermanOptions().ToModelConfig().GetHashCode());

        var fit = ModelType.Named("TraditionalChainLadder").Fit(Losses, options);
        Assert.Equal(((150.0 / 100) + (160.0 / 110)) / 2, Math.Exp(fit.Draws["log_ata_0_12"][0]), 1e-12);
        Make.Refused(() => ModelType.GeneralizedBondy.Plan(Losses, options), "use_volume_weighting");
    }

    [Fact]
    public void An_option_needs_no_property_on_the_configuration()
    {
        ModelConfig config = new WiderOptions { Damping = 2 };
        var bound = Assert.IsType<WiderOptions>(new WiderOptions().With(config with { Seed = 7 }));
        Assert.Equal(new WiderOptions { Damping = 2, Seed = 7 }, bound);
        Assert.Contains(
            "damping is 2",
            Assert.Throws<InputException>(bound.Validate).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Records_that_share_an_option_agree_on_its_type_and_default()
    {
        foreach (var defaults in ModelType.All.Select(type => type.Defaults))
        {
            foreach (var property in defaults.GetType().GetProperties())
            {
                var option = ModelOption.Of(property.Name);
                Assert.Equal(option.Property.PropertyType, property.PropertyType);

                // Where the shared default is null, a type may have one of its own.
                Assert.True(option.Default is null || option.Default.Equals(property.GetValue(defaults)), option.Name);
            }
        }
    }

    [Fact]
    public async Task The_schema_follows_from_the_records()
    {
        var document = (await service.Caller.GetAsync("/swagger/v1/swagger.json")).Ok();
        var schema = document.At("components", "schemas", "ModelConfig", "properties").AsObject();
        var expected = Declared.Select(OptionRules.NameOf).Union(["use_multivariate", "sigma_volume"]);
        Assert.Equal(expected.Order(), schema.Select(property => property.Key).Order());

        var resolution = schema.At("development_resolution");
        Assert.Equal(DescriptionOf(ModelOption.Of("DevelopmentResolution").Property), resolution.Text("description"));
        Assert.Equal(12, resolution.Number("default"));
        Assert.Equal(120, resolution.Number("maximum"));
    }

    [Fact]
    public async Task The_flags_follow_from_the_records()
    {
        var lines = (await Command.RunAsync(["square", "--help"])).Ok().Split('\n');
        foreach (var property in Declared.DistinctBy(property => property.Name))
        {
            var flag = $"--{OptionRules.NameOf(property).TrimEnd('_').Replace('_', '-')} ";
            var line = Assert.Single(lines, line => line.TrimStart().StartsWith(flag, StringComparison.Ordinal));
            Assert.Contains(DescriptionOf(property).Split(' ')[0], line, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("square", "model_type", "GeneralizedBondy, Sherman, ChainLadder")]
    [InlineData("square", "body_model_type", "one of ChainLadder")]
    [InlineData("backtest", "model_type", "GeneralizedBondy, Sherman, ChainLadder")]
    [InlineData("development-model", "model_type", "one of ChainLadder")]
    public async Task An_unknown_type_is_named_before_its_options(string route, string field, string choices)
    {
        var request = new JsonObject
        {
            [field.Replace("_type", "_config", StringComparison.Ordinal)] = new JsonObject { ["wobble"] = 1 },
            [field] = "Mystery",
        };
        (await service.Caller.PostAsync(route, request)).Refuses(400, field, "Mystery", choices);
    }

    [Fact]
    public async Task The_command_names_an_unknown_type_before_its_flags()
    {
        var run = await Command.RunAsync(["square", "--wobble", "1", "--priors", "{", "--model-type", "Mystery"]);
        Assert.Contains("GeneralizedBondy, Sherman", run.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void A_type_without_a_line_is_not_told_to_set_one()
    {
        var options = new ShermanOptions { RecencyDecay = RecencyDecay.Lookup };
        Make.Refused(() => ModelType.Named("Sherman").Plan(Losses, options), "recency_decay", "Give a number");
    }

    private static ModelConfig Config(IEnumerable<KeyValuePair<string, JsonNode?>> options) =>
        Make.Options<ModelConfig>(JsonSerializer.Serialize(options.ToDictionary()));

    private static string DescriptionOf(PropertyInfo option) =>
        Assert.Single(option.GetCustomAttributes<DescriptionAttribute>()).Description;

    private sealed record WiderOptions : StepOptions
    {
        [Range(0.0, 1.0)]
        public double Damping { get; init; } = 0.5;
    }
}
