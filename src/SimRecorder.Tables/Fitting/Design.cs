using MathNet.Numerics.LinearAlgebra;

namespace SimRecorder.Tables;

/// <summary>One variable of a coefficient: its numbers, or whether it has one level.</summary>
/// <param name="Variable">Its position among the model's variables.</param>
/// <param name="Level">The level's code, or null for the numbers.</param>
internal readonly record struct Factor(int Variable, int? Level);

/// <summary>
/// The columns of a model: ones for the intercept, a product of factors for each other coefficient, and last the
/// outcome. All but the first are taken less their first value, so that a large mean costs no digits.
/// </summary>
internal sealed class Design
{
    private readonly double[] _origins;
    private readonly Factor[][] _products;
    private bool _hasOrigins;

    /// <param name="spec">The model.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="eventLevel">For a logistic model, the outcome's level that counts as 1.</param>
    public Design(ModelSpec spec, ModelRows rows, int? eventLevel)
    {
        Rows = rows;
        var all = spec.Terms.SelectMany(CoefficientsOf).Prepend([]);
        Coefficients = [.. all.Take(ModelErrors.MaxCoefficients + 1)];
        if (Coefficients.Length > ModelErrors.MaxCoefficients)
            throw ModelErrors.TooManyCoefficients(spec);

        _products = [.. Coefficients, [new Factor(rows.Variables.Length - 1, eventLevel)]];
        _origins = new double[_products.Length];
        Columns = Array.ConvertAll(_products, _ => new double[ModelRows.BlockRows]);
    }

    public ModelRows Rows { get; }

    /// <summary>The factors of each. The intercept is the first, and has none.</summary>
    public Factor[][] Coefficients { get; }

    /// <summary>Those of the current block.</summary>
    public double[][] Columns { get; }

    public double[] Outcome => Columns[^1];

    /// <summary>What has been taken from a column.</summary>
    public double OriginOf(int column) => _origins[column];

    /// <summary>
    /// Fills <see cref="Columns"/> with one block after another, and gives the number of rows in each.
    /// </summary>
    /// <inheritdoc cref="ModelRows.Blocks" path="/param"/>
    public IEnumerable<int> Blocks(params string[] clusterBy)
    {
        var total = 0L;
        foreach (var count in Rows.Blocks(clusterBy))
        {
            for (var column = 0; column < Columns.Length; column++)
                Fill(column, Columns[column].AsSpan(0, count));
            _hasOrigins = true;
            total += count;
            yield return count;
        }

        if (total != Rows.Count)
            throw ModelErrors.RowsChanged();
    }

    /// <summary>What some coefficients make of each row of the current block.</summary>
    public void Combine(Vector<double> coefficients, Span<double> result)
    {
        result.Clear();
        for (var column = 0; column < coefficients.Count; column++)
            Lanes.AddScaled(result, Columns[column], coefficients[column]);
    }

    /// <summary>The matrix that turns coefficients of these columns into those of the columns as they were.</summary>
    public Matrix<double> ToOriginal()
    {
        var matrix = Matrix<double>.Build.DenseIdentity(Coefficients.Length);
        for (var column = 1; column < Coefficients.Length; column++)
            matrix[0, column] = -_origins[column];
        return matrix;
    }

    /// <summary>Such as <c>Age</c>, <c>Arm = Drug</c> or <c>Age × Arm = Drug</c>.</summary>
    public string NameOf(int coefficient)
    {
        string Name(Factor factor)
        {
            var variable = Rows.Variables[factor.Variable];
            return factor.Level is { } level ? $"{variable.Name} = {variable.Levels!.Name(level)}" : variable.Name;
        }

        return string.Join(" × ", Coefficients[coefficient].Select(Name));
    }

    private IEnumerable<Factor[]> CoefficientsOf(string[] term)
    {
        IEnumerable<Factor[]> products =
        [
            [],
        ];
        foreach (var name in term)
        {
            var position = Array.FindIndex(Rows.Variables, variable => variable.Name == name);
            var factors = FactorsOf(position);
            products = products.SelectMany(product => factors.Select(factor => (Factor[])[.. product, factor]));
        }

        return products;
    }

    // The reference level has no coefficient: the others are measured against it.
    private Factor[] FactorsOf(int position)
    {
        var variable = Rows.Variables[position];
        if (variable.Levels is null)
            return [new Factor(position, Level: null)];
        if (variable.Used.Count == 1)
            throw ModelErrors.Constant(variable.Name);
        return [.. variable.UsedInOrder.Skip(1).Select(level => new Factor(position, level))];
    }

    private void Fill(int column, Span<double> target)
    {
        target.Fill(1);
        foreach (var (variable, level) in _products[column])
        {
            var values = Rows.Values[variable];
            if (level is { } code)
            {
                for (var i = 0; i < target.Length; i++)
                    target[i] = values[i] == code ? target[i] : 0;
            }
            else
            {
                for (var i = 0; i < target.Length; i++)
                    target[i] *= values[i];
            }
        }

        // The first column holds ones.
        if (column == 0)
            return;
        if (!_hasOrigins)
            _origins[column] = target[0];
        Lanes.AddScaled(target, Columns[0], -_origins[column]);
    }
}
