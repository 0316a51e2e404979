using System.Diagnostics.CodeAnalysis;

namespace SimRecorder;

/// <summary>Where a sampled study starts, for more parameters than a grid can cover.</summary>
public static class Design
{
    /// <summary>
    /// The ranges of a model's factors, as in
    /// <c>Design.Of(d => new Params(d.Uniform("Beta", 0.02, 0.1), d.Integer("Contacts", 2, 12)))</c>.
    /// </summary>
    /// <param name="create">Makes one parameter set, from nothing that varies but its draws. It is tried here.</param>
    /// <exception cref="ArgumentException">A range is reversed, or does not suit its kind.</exception>
    /// <exception cref="InvalidOperationException">No factor is drawn, or one is drawn twice.</exception>
    public static DesignSpace<T> Of<[DynamicallyAccessedMembers(TypeMembers.Kept)] T>(Func<FactorDraws, T> create)
    {
        ArgumentNullException.ThrowIfNull(create);
        var draws = new FactorDraws(known: null, places: []);
        create(draws);
        return new DesignSpace<T>(draws.End(), create);
    }
}
