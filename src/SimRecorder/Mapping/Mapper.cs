using System.Diagnostics.CodeAnalysis;
using System.Linq.Expressions;
using System.Numerics;
using System.Reflection;

namespace SimRecorder;

/// <summary>
/// Walks a type, merging its attributes with the fluent calls, to find its columns and how each is read.
/// </summary>
[RequiresUnreferencedCode(TypeMembers.TrimWarning)]
internal sealed partial class Mapper
{
    private static readonly MethodInfo TypeNameMethod = ((Func<object, string>)TypeNameOf).Method;

    private readonly MappingSpec _spec;
    private readonly RuleSet _rules;
    private readonly ColumnList _columns;
    private readonly ValueNode _root;

    private Mapper(MappingSpec spec)
    {
        _spec = spec;
        _rules = new RuleSet(spec.Rules, Array.Exists(spec.Computed, column => column.KeyOrder is not null));
        _columns = new ColumnList(spec);
        _root = ValueNode.Root(Expression.Variable(spec.Type, "item"));
    }

    /// <exception cref="MappingException">Lists every problem found.</exception>
    public static Mapping Map(MappingSpec spec)
    {
        var mapper = new Mapper(spec);
        mapper.MapAll();
        return mapper._columns.Freeze(mapper._root);
    }

    /// <summary>The columns that can be mapped, with no word of those that cannot.</summary>
    public static List<ColumnDraft> Survey(MappingSpec spec)
    {
        var mapper = new Mapper(spec);
        mapper.MapAll();
        return mapper._columns.Drafts;
    }

    private static string TypeNameOf(object item) => item.GetType().Name;

    private void MapAll()
    {
        var place = new Place
        {
            Path = MemberPath.Root,
            Code = "p",
            Owners = [_spec.Type],
        };
        if (!_spec.ComputedOnly)
            MapObject(place);
        foreach (var computed in _spec.Computed)
        {
            var computedPlace = new Place
            {
                Code = $"{(computed.KeyOrder is null ? "WithColumn" : "WithKey")}(\"{computed.Name}\", ...)",
                KeyOrder = computed.KeyOrder,
                Name = computed.Name,
                Label = computed.Label,
            };
            MapPlainValue(MemberChain.NodeFor(computed.Value, _root), computedPlace);
        }

        foreach (var rule in _rules.Unused)
            _columns.Report(MappingProblems.NoSuchColumn(rule, _spec.Type));
    }

    private void MapObject(Place place)
    {
        var choices = _rules.At(MemberPath.Root);
        var whole = place with { Name = "Value" };
        var type = Nullable.GetUnderlyingType(_spec.Type) ?? _spec.Type;
        var conversion = choices.NamedBelow ? null : ConversionOfWhole(type);
        var isValue = conversion is not null || ScalarType.Of(type) is not null;
        var item = isValue || type != _spec.Type ? _root.Child(_root.Value) : _root;
        if (choices.Form is { } form)
            MapSpread(item, whole, form);
        else if (isValue)
            MapValue(item, whole, conversion);
        else if (HollowTypes.ProblemAsRow(_spec, type) is { } problem)
            _columns.Report(problem);
        else
            MapMembersOfObject(item, place, byDefault: !choices.OnlyBelow && !_spec.HasOnly);
    }

    // As a row, a Complex has always given its members, and so has a BigInteger where they make run ids.
    private Conversion? ConversionOfWhole(Type type)
    {
        var isDigits = ConvertedNumbers.NeedsConversion(type) && type == typeof(BigInteger) && !_spec.IsForParameters;
        return isDigits ? ConversionOf(type) : Conversion.For(type, _spec.Conversions);
    }

    private Conversion? ConversionOf(Type type) =>
        Conversion.For(type, _spec.Conversions)
        ?? (ConvertedNumbers.NeedsConversion(type) ? ConvertedNumbers.ConversionOf(type) : null);

    private void MapMembersOfObject(ValueNode item, Place place, bool byDefault)
    {
        if (_spec.Subtypes.Length > 0)
        {
            var typeName = Expression.Call(TypeNameMethod, Expression.Convert(item.Value, typeof(object)));
            _columns.Add(item.Child(typeName), new Place { Code = "WithSubtype", Name = "Type" });
        }

        var members = TypeMembers.Of(item.Value.Type);
        MapMembers(item, place, members, byDefault);
        MapSubtypes(item, place, members, byDefault);
    }

    // Members are read through the type that declares them, so two subtypes with one parent share its columns.
    private void MapSubtypes(ValueNode item, Place place, List<TypeMember> inherited, bool byDefault)
    {
        var mapped = new HashSet<(Type?, string)>();
        var casts = new Dictionary<Type, ValueNode>();
        foreach (var subtype in _spec.Subtypes)
        {
            var members = TypeMembers.Of(subtype);
            var optIn = members.Exists(member => member.IsRecorded);
            foreach (var member in members)
            {
                var owner = member.Info.DeclaringType!;
                if (IsInherited(member, inherited) || !mapped.Add((owner, member.Info.Name)))
                    continue;
                if (!casts.TryGetValue(owner, out var cast))
                {
                    cast = item.Child(Expression.Convert(item.Value, owner), Expression.TypeIs(item.Value, owner));
                    casts[owner] = cast;
                }

                var castPlace = place with { Code = $"(({TypeNames.Of(owner)})p)", Subtype = owner };
                MapMember(cast, castPlace, member, byDefault && IsColumnByDefault(member, optIn));
            }
        }
    }

    // A class declares the members of its interface anew, so those are known by name.
    private bool IsInherited(TypeMember member, List<TypeMember> inherited) =>
        member.Info.DeclaringType!.IsAssignableFrom(_spec.Type)
        || (_spec.Type.IsInterface && inherited.Exists(other => other.Info.Name == member.Info.Name));

    private static bool IsColumnByDefault(TypeMember member, bool optIn) =>
        !member.IsNotMapped && (optIn ? member.IsRecorded : member.IsPublic);

    // The state of a plain struct names its stored members, which leaves out its computed properties.
    private void MapMembers(
        ValueNode owner,
        Place place,
        List<TypeMember> members,
        bool byDefault,
        HashSet<string>? state = null
    )
    {
        var optIn = members.Exists(member => member.IsRecorded);
        foreach (var member in members)
        {
            var isState = state is null || optIn || state.Contains(member.Info.Name);
            MapMember(owner, place, member, byDefault && isState && IsColumnByDefault(member, optIn));
        }
    }

    private void MapMember(ValueNode owner, Place ownerPlace, TypeMember member, bool byDefault)
    {
        var use = new MemberUse(member, owner.Value.Type, ownerPlace, _rules, byDefault);
        if (!use.IsSelected && !use.IsSelectedBelow)
            _rules.SkipBelow(use.Place.Path);
        else if (IsUnreadable(member.Type))
            _columns.ReportUnsupported(MappingProblems.Unreadable(use.Place, member.Type), mayIgnore: !use.IsKey);
        else if (use.Form is { } form)
            MapByRule(owner, use, form);
        else if (ScalarType.Of(use.Type) is not null || (!use.IsSelectedBelow && ConversionOf(use.Type) is not null))
            MapScalar(owner, use);
        else
            MapComposite(owner, use);
    }

    private static bool IsUnreadable(Type type) =>
        type.IsByRef || type.IsByRefLike || type.IsPointer || type.IsFunctionPointer;

    private static ValueNode Read(ValueNode owner, MemberUse use) =>
        owner.Child(Expression.MakeMemberAccess(owner.Value, use.Member.Info));

    // A member named by Include, or by a call that spreads it over columns or makes JSON of it.
    private void MapByRule(ValueNode owner, MemberUse use, MemberRule form)
    {
        var node = Read(owner, use);
        if (form.Kind != RuleKind.Include)
            MapSpread(node, use.Place, form);
        else if (ScalarType.Of(use.Type) is not null)
            MapValue(node, use.Place, ConversionOf(use.Type));
        else if (TypeMembers.IsCollection(use.Type) || typeof(Delegate).IsAssignableFrom(use.Type))
            _columns.Report(MappingProblems.Unsupported(use.Place, use.Type));
        else
            MapIncluded(node, use);
    }

    private void MapIncluded(ValueNode node, MemberUse use)
    {
        var takesAll = !use.IsNamedBelow;
        if (takesAll && use.Type == typeof(BigInteger) && !_spec.IsForParameters)
        {
            MapValue(node, use.Place, ConversionOf(use.Type));
            return;
        }

        var hasGivenRunIds = _spec is { IsForParameters: true, IgnoreUnsupported: true };
        var state = takesAll && !hasGivenRunIds && Quantities.Includes(use.Type) ? Quantities.State.ToHashSet() : null;
        MapInside(node, use.Place, use.SelectsInside(isPlainStruct: false), state);
    }

    private void MapScalar(ValueNode owner, MemberUse use)
    {
        var node = Read(owner, use);
        if (use.IsSelected)
            MapValue(node, use.Place, ConversionOf(use.Type));
    }

    /// <summary>A scalar, or what a conversion makes of a value: a scalar, or a struct to flatten.</summary>
    private void MapValue(ValueNode node, Place place, Conversion? conversion)
    {
        var stored = conversion is null
            ? node
            : node.Child(MemberChain.Inline(conversion.Apply, node.Value, Expression.Constant(place.Name)));
        node.Form = conversion;
        if (ScalarType.Of(stored.Value.Type) is not null)
        {
            _columns.Add(stored, place);
        }
        else if (TypeMembers.PublicState(stored.Value.Type) is { } state)
        {
            MapInside(
                stored,
                place with
                {
                    Path = null,
                    ListPath = place.Path ?? place.ListPath,
                    Depth = Math.Max(place.Depth, 1),
                },
                byDefault: true,
                state
            );
        }
        else
        {
            _columns.Report(MappingProblems.ConvertedToUnsupported(place, conversion!));
        }
    }

    // A plain struct is flattened unasked. Any other object is opened only if a call selects something inside it.
    private void MapComposite(ValueNode owner, MemberUse use)
    {
        var state = TypeMembers.PublicState(use.Type);
        var isPlainStruct = state is not null;
        var isOpenClass = !use.Type.IsValueType && !TypeMembers.IsCollection(use.Type);
        if (_spec.IsGrid && use.Place.Depth == 1 && (isPlainStruct || isOpenClass))
        {
            MapInside(Read(owner, use), use.Place with { Name = "" }, use.SelectsInside(isPlainStruct: true), state);
            return;
        }

        if (isPlainStruct || (use.IsSelectedBelow && !TypeMembers.IsCollection(use.Type)))
        {
            MapInside(Read(owner, use), use.Place, use.SelectsInside(isPlainStruct), state);
            return;
        }

        _columns.ReportUnsupported(MappingProblems.Unsupported(use.Place, use.Type), mayIgnore: !use.IsAskedFor);
        _rules.SkipBelow(use.Place.Path);
    }

    private void MapInside(ValueNode node, Place place, bool byDefault, HashSet<string>? state)
    {
        var type = node.Value.Type;
        if (place.Depth > Mapping.MaxDepth)
            throw new MappingException(_spec.Type, MappingProblems.TooDeep(place));
        var members = TypeMembers.Of(type);
        if (!members.Exists(member => member.IsPublic || member.IsRecorded))
            _columns.Report(MappingProblems.NothingInside(place, type));
        MapMembers(node, place with { Owners = [.. place.Owners, type] }, members, byDefault, state);
    }

    // A computed value or a list item, which no rule can name: a scalar, or a struct to flatten.
    private bool MapPlainValue(ValueNode node, Place place)
    {
        var type = node.Value.Type;
        var conversion = ConversionOf(type);
        if (conversion is not null || ScalarType.Of(type) is not null)
        {
            MapValue(node, place, conversion);
            return true;
        }

        if (TypeMembers.PublicState(type) is { } state)
        {
            MapInside(node, place with { Depth = Math.Max(place.Depth, 1) }, byDefault: true, state);
            return true;
        }

        _columns.Report(MappingProblems.Unsupported(place, type));
        return false;
    }
}
