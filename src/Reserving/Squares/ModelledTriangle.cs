using System.ComponentModel;
using Bondy.Reserving.Options;

namespace Bondy.Reserving.Squares;

/// <summary>The same, with a model to fit to it.</summary>
internal record ModelledTriangle : GivenTriangle
{
    [ModelTypeName, DefaultValue("GeneralizedBondy")]
    public string ModelType { get; init; } = Models.ModelType.GeneralizedBondy.Name;

    public ModelConfig? ModelConfig { get; init; }

    /// <summary>A file's unnamed values are the losses to be fitted, so naming either names the other.</summary>
    public static FileRequest<T> Take<T>(FlatOptions flat)
        where T : ModelledTriangle
    {
        var (request, options) = (flat.Take<T>(), flat.Take<ImportOptions>());
        var config = request.ModelConfig ?? new ModelConfig();
        var losses = config.LossDefinition
            ?? Enum.GetValues<LossDefinition>()
                .Cast<LossDefinition?>()
                .FirstOrDefault(definition => definition?.Field() == options.Field);
        return new(
            request with
            {
                ModelConfig = config with { LossDefinition = losses },
            },
            options with
            {
                Field = options.Field ?? losses?.Field(),
            }
        );
    }
}

/// <summary>What to do with a file, and how to read it.</summary>
internal sealed record FileRequest<T>(T Request, ImportOptions Options);
