using System.Collections.Immutable;

namespace SimRecorder;

/// <summary>The name, type and role of one column. Immutable.</summary>
public sealed class SchemaColumn
{
    private readonly Dictionary<string, int>? _ranks;
    private object? _enumLevels;

    /// <summary>Describes a column.</summary>
    /// <param name="name">Its name, which must not be blank.</param>
    /// <param name="type">A scalar type. A nullable one, such as <c>double?</c>, makes the column nullable.</param>
    /// <param name="role">What it says about its row.</param>
    /// <param name="label">A heading for people to read.</param>
    /// <param name="isNullable">Allows nulls even though <paramref name="type"/> does not.</param>
    /// <param name="levels">For a text column, its known values in order. An enum brings its own.</param>
    /// <exception cref="ArgumentException">
    /// The name is blank, the type is not a scalar, or levels are given for a type other than text.
    /// </exception>
    public SchemaColumn(
        string name,
        Type type,
        ColumnRole role = ColumnRole.Value,
        string? label = null,
        bool isNullable = false,
        IEnumerable<string>? levels = null
    )
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(type);
        Scalar = ScalarType.Of(type)
            ?? throw new ArgumentException(
                $"Column '{name}' cannot hold {TypeNames.Of(type)}. "
                    + "Use a number, bool, text, enum, Guid, date or time.",
                nameof(type)
            );
        if (levels is not null && type != typeof(string))
        {
            throw new ArgumentException(
                $"Column '{name}' holds {TypeNames.Of(type)}, and only a text column takes levels.",
                nameof(levels)
            );
        }

        Name = name;
        Type = Nullable.GetUnderlyingType(type) ?? type;
        Role = role;
        Label = label;
        IsNullable = isNullable || Type != type || !type.IsValueType;
        if (Type.IsEnum)
        {
            Levels = EnumLevels.Declared(Type).ConvertAll(level => level.Name).AsReadOnly();
        }
        else if (levels is not null)
        {
            Levels = levels.Distinct().ToList().AsReadOnly();
            _ranks = Levels.Index().ToDictionary(level => level.Item, level => level.Index);
        }
    }

    /// <summary>The name, unique within its schema.</summary>
    public string Name { get; }

    /// <summary>The declared type without its nullability: <c>double</c> for a <c>double?</c> member.</summary>
    public Type Type { get; }

    /// <summary>The type a <see cref="RowBatch"/> holds: <see cref="Type"/>, or an enum's underlying integer.</summary>
    public Type StorageType => Scalar.Type;

    /// <summary>Whether a cell may be null. Always true for text.</summary>
    public bool IsNullable { get; }

    /// <summary>Whether this is the time, a key or a value.</summary>
    public ColumnRole Role { get; }

    /// <summary>A heading for people to read, or null when the name serves.</summary>
    public string? Label { get; }

    /// <summary>The names of an enum's values in declared order, or null for a column without levels.</summary>
    public IReadOnlyList<string>? Levels { get; }

    /// <summary>Further texts about it by their keys, such as a label in another language.</summary>
    public IReadOnlyDictionary<string, string> Metadata
    {
        get;
        init => field = value.ToImmutableSortedDictionary(StringComparer.Ordinal);
    } = ImmutableSortedDictionary<string, string>.Empty;

    internal ScalarType Scalar { get; }

    /// <summary>Whether the type was guessed from a file, so that the user may know better.</summary>
    internal bool IsInferred { get; init; }

    /// <summary>For a column of a file that was found to be text, the cell that made it so and its line.</summary>
    internal string? TextCause { get; init; }

    /// <summary>Its type, for a message that another was wanted.</summary>
    internal string Holds => TextCause is null ? TypeName : $"{TypeName} (because of {TextCause})";

    /// <summary>Whether its nulls are kept beside its values, as text's are not.</summary>
    internal bool HasNullFlags => IsNullable && Type.IsValueType;

    /// <summary>For an axis or a legend.</summary>
    internal string Title => TerminalText.Escape(Label ?? Name);

    internal string TypeName => TypeNames.Of(Type) + (HasNullFlags ? "?" : "");

    internal bool IsNumeric => HasArithmetic && Type != typeof(bool);

    /// <summary>Whether it holds numbers, or bools, which count as 0 and 1.</summary>
    internal bool HasArithmetic => Scalar.Numbers is not null && !Type.IsEnum;

    internal Arithmetic Arithmetic => Scalar.Numbers!();

    /// <summary>The name and type, such as <c>Weight: double?</c>.</summary>
    public override string ToString() => $"{Name}: {TypeName}";

    /// <summary>Calls the visitor with this column's <see cref="StorageType"/> as its type argument.</summary>
    public TResult Accept<TResult>(IColumnVisitor<TResult> visitor)
    {
        ArgumentNullException.ThrowIfNull(visitor);
        return Scalar.Accept(this, visitor);
    }

    internal SchemaColumn WithRole(ColumnRole role) => Copy(Name, role, IsNullable, Metadata);

    internal SchemaColumn WithMetadata(string key, string text) =>
        Copy(Name, Role, IsNullable, new Dictionary<string, string>(Metadata) { [key] = text });

    /// <summary>The same column in another table, where it may be null.</summary>
    internal SchemaColumn AsOptional(string name, ColumnRole role) => Copy(name, role, isNullable: true, Metadata);

    /// <summary>The same column without its nulls, and without one text of its metadata.</summary>
    internal SchemaColumn AsRequired(string without) =>
        Copy(Name, Role, isNullable: false, Metadata.Where(entry => entry.Key != without).ToDictionary());

    internal ColumnBuffer CreateBuffer(int capacity) => Scalar.CreateBuffer(this, capacity);

    internal int RankOf(string text) =>
        _ranks is not null && _ranks.TryGetValue(text, out var rank) ? rank : int.MaxValue;

    internal EnumLevels<T> EnumLevelsOf<T>()
        where T : struct => (EnumLevels<T>)(_enumLevels ??= new EnumLevels<T>(Type));

    private SchemaColumn Copy(
        string name,
        ColumnRole role,
        bool isNullable,
        IReadOnlyDictionary<string, string> metadata
    ) =>
        new(name, Type, role, Label, isNullable, Type.IsEnum ? null : Levels)
        {
            Metadata = metadata,
            IsInferred = IsInferred,
            TextCause = TextCause,
        };
}
