//! Every step that eqeq can cite, with its number in each edition of the spec.

/// A section of ES2026.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Clause {
    pub name: &'static str,
    pub section: &'static str,
    pub anchor: &'static str,
}

macro_rules! clauses {
    ($($constant:ident $name:literal $section:literal $anchor:literal)*) => {
        impl Clause {
            $(pub const $constant: Self = Self { name: $name, section: $section, anchor: $anchor };)*
        }
    };
}

clauses! {
    ASSIGNMENT "AssignmentExpression" "13.15.2" "sec-assignment-operators-runtime-semantics-evaluation"
    COMPARE_ELEMENTS "CompareArrayElements" "23.1.3.30.2" "sec-comparearrayelements"
    NUMBER_LESS_THAN "Number::lessThan" "6.1.6.1.12" "sec-numeric-types-number-lessThan"
    NUMBER_EQUAL "Number::equal" "6.1.6.1.13" "sec-numeric-types-number-equal"
    TO_PRIMITIVE "ToPrimitive" "7.1.1" "sec-toprimitive"
    ORDINARY "OrdinaryToPrimitive" "7.1.1.1" "sec-ordinarytoprimitive"
    TO_BOOLEAN "ToBoolean" "7.1.2" "sec-toboolean"
    TO_NUMBER "ToNumber" "7.1.4" "sec-tonumber"
    STRING_TO_BIGINT "StringToBigInt" "7.1.14" "sec-stringtobigint"
    TO_STRING "ToString" "7.1.17" "sec-tostring"
    SAME_NON_NUMBER "SameValueNonNumber" "7.2.11" "sec-samevaluenonnumber"
    LESS_THAN "IsLessThan" "7.2.12" "sec-islessthan"
    LOOSELY_EQUAL "IsLooselyEqual" "7.2.13" "sec-islooselyequal"
    STRICTLY_EQUAL "IsStrictlyEqual" "7.2.14" "sec-isstrictlyequal"
    UPDATE "UpdateExpression" "13.4" "sec-update-expressions"
    LOGICAL_NOT "LogicalNot" "13.5.7.1" "sec-logical-not-operator-runtime-semantics-evaluation"
    RELATIONAL "RelationalExpression" "13.10.1" "sec-relational-operators-runtime-semantics-evaluation"
    EQUALITY "EqualityExpression" "13.11.1" "sec-equality-operators-runtime-semantics-evaluation"
    LOGICAL "ShortCircuitExpression" "13.13.1" "sec-binary-logical-operators-runtime-semantics-evaluation"
    APPLY "ApplyStringOrNumericBinaryOperator" "13.15.3" "sec-applystringornumericbinaryoperator"
    RAW_BYTES "NumericToRawBytes" "25.1.3.17" "sec-numerictorawbytes"
    DATE "Date.prototype[Symbol.toPrimitive]" "21.4.4.45" "sec-date.prototype-%symbol.toprimitive%"
}

/// Where a rule is written. An empty step stands for a table, or for prose.
#[derive(Debug, Clone, Copy)]
pub struct Numbering {
    pub clause: Clause,
    pub step: &'static str,
    /// ES2026 hands some cases on to a helper operation, which has the deciding step.
    pub helper: Option<(Clause, &'static str)>,
    /// The section and step in ES5.1, if it has the rule.
    pub es5: Option<(&'static str, &'static str)>,
}

/// What a step does. A new rule is usually a `Conversion`, or an `Aside` if it converts nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Conversion,
    /// It only leads to other steps.
    Detour,
    /// It has an object choose its own primitive.
    ToPrimitive,
    /// It is inside a date's `Symbol.toPrimitive`.
    DateMethod,
    /// It is part of one try of `valueOf` or `toString`.
    Attempt,
    /// It answers `==` or `===`, or leads to another such comparison.
    Equality,
    /// It answers `<`.
    Order,
    /// It gives an operator's result.
    Answer,
    Not,
    Update,
    /// It gives the result of any number of steps before it, and is kept even where some of those are not.
    Summary,
    /// It converts nothing, and says why a result is what it is.
    Aside,
    /// It is only the name that ES2026 gives to the conversions before it.
    Gloss,
}

macro_rules! clause {
    ($shared:ident) => {
        Clause::$shared
    };
    ([$name:literal $section:literal $anchor:literal]) => {
        Clause { name: $name, section: $section, anchor: $anchor }
    };
}

macro_rules! rules {
    ($($family:ident {$(
        $rule:ident: $clause:tt $step:literal $(then $helper:tt $helper_step:literal)? $(, $section:literal $es5_step:literal)?;
    )*})*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Rule {
            $($($rule,)*)*
        }

        impl Rule {
            pub const ALL: &[Self] = &[$($(Self::$rule,)*)*];

            pub fn family(self) -> Family {
                match self {
                    $($(Self::$rule => Family::$family,)*)*
                }
            }

            pub fn numbering(self) -> Numbering {
                match self {$($(
                    Self::$rule => Numbering {
                        clause: clause!($clause),
                        step: $step,
                        helper: None$(.or(Some((clause!($helper), $helper_step))))?,
                        es5: None$(.or(Some(($section, $es5_step))))?,
                    },
                )*)*}
            }
        }
    };
}

// Each row is a rule, then its clause and step in ES2026, then its section and step in ES5.1 if it is there. A clause
// that only one rule cites is written in its row.
rules! {
    Conversion {
        Falsy:                TO_BOOLEAN "2",                                 "9.2" "";
        Truthy:               TO_BOOLEAN "4",                                 "9.2" "";
        NeverANumber:         TO_NUMBER "2";
        UndefinedToNumber:    TO_NUMBER "3",                                  "9.3" "";
        NullOrFalseToNumber:  TO_NUMBER "4",                                  "9.3" "";
        TrueToNumber:         TO_NUMBER "5",                                  "9.3" "";
        StringToNumber:       TO_NUMBER "6" then ["StringToNumber" "7.1.4.1.1" "sec-stringtonumber"] "", "9.3.1" "";
        NewRadixToNumber:     TO_NUMBER "6";
        ToInteger:            ["ToIntegerOrInfinity" "7.1.5" "sec-tointegerorinfinity"] "", "9.4" "";
        ToInt32:              ["ToInt32" "7.1.6" "sec-toint32"] "",           "9.5" "";
        ToUint32:             ["ToUint32" "7.1.7" "sec-touint32"] "",         "9.6" "";
        ToUint16:             ["ToUint16" "7.1.9" "sec-touint16"] "",         "9.7" "";
        ToInt16:              ["ToInt16" "7.1.8" "sec-toint16"] "";
        ToInt8:               ["ToInt8" "7.1.10" "sec-toint8"] "";
        ToUint8:              ["ToUint8" "7.1.11" "sec-touint8"] "";
        ToUint8Clamp:         ["ToUint8Clamp" "7.1.12" "sec-touint8clamp"] "";
        ToBigInt64:           ["ToBigInt64" "7.1.15" "sec-tobigint64"] "";
        ToBigUint64:          ["ToBigUint64" "7.1.16" "sec-tobiguint64"] "";
        ToFloat16:            RAW_BYTES "";
        ToFloat32:            RAW_BYTES "";
        ToLength:             ["ToLength" "7.1.20" "sec-tolength"] "";
        ToIndex:              ["ToIndex" "7.1.22" "sec-toindex"] "";
        ToObject:             ["ToObject" "7.1.18" "sec-toobject"] "",        "9.9" "";
        NotCoercible:         ["RequireObjectCoercible" "7.2.1" "sec-requireobjectcoercible"] "", "9.10" "";
        TimeClip:             ["TimeClip" "21.4.1.31" "sec-timeclip"] "",     "15.9.1.14" "";
        ToBigInt:             ["ToBigInt" "7.1.13" "sec-tobigint"] "";
        StringToBigInt:       STRING_TO_BIGINT "5";
        StringIsNoBigInt:     STRING_TO_BIGINT "2";
        SymbolToString:       TO_STRING "2";
        UndefinedToString:    TO_STRING "3",                                  "9.8" "";
        NullToString:         TO_STRING "4",                                  "9.8" "";
        TrueToString:         TO_STRING "5",                                  "9.8" "";
        FalseToString:        TO_STRING "6",                                  "9.8" "";
        NumberToString:       TO_STRING "7",                                  "9.8.1" "";
        BigIntToString:       TO_STRING "8";
        ParseInt:             ["parseInt" "19.2.5" "sec-parseint-string-radix"] "", "15.1.2.2" "";
        ParseFloat:           ["parseFloat" "19.2.4" "sec-parsefloat-string"] "", "15.1.2.3" "";
        NumberOfBigInt:       ["Number" "21.1.1.1" "sec-number-constructor-number-value"] "";
        BigIntOfNumber:       ["NumberToBigInt" "21.2.1.1.1" "sec-numbertobigint"] "";
        StringOfSymbol:       ["String" "22.1.1.1" "sec-string-constructor-string-value"] "";
    }

    Detour {
        ObjectToNumber:       TO_NUMBER "8",                                  "9.3" "";
        ObjectToString:       TO_STRING "10",                                 "9.8" "";
    }

    ToPrimitive {
        OrdinaryToPrimitive:  TO_PRIMITIVE "1.d",                             "9.1" "";
        ExoticLookup:         TO_PRIMITIVE "1.a";
        ExoticCalled:         TO_PRIMITIVE "1.b.iv";
        ExoticGavePrimitive:  TO_PRIMITIVE "1.b.v";
        ExoticGaveObject:     TO_PRIMITIVE "1.b.vi";
    }

    DateMethod {
        DatePrefersString:    DATE "3";
        DatePrefersNumber:    DATE "4";
    }

    Attempt {
        ValueOfFirstRead:     ORDINARY "3.a",                                 "8.12.8" "1";
        ValueOfFirstSkipped:  ORDINARY "3.b",                                 "8.12.8" "2";
        ValueOfFirstCalled:   ORDINARY "3.b.i",                               "8.12.8" "2.a";
        ValueOfFirstWon:      ORDINARY "3.b.ii",                              "8.12.8" "2.b";
        ToStringNextRead:     ORDINARY "3.a",                                 "8.12.8" "3";
        ToStringNextSkipped:  ORDINARY "3.b",                                 "8.12.8" "4";
        ToStringNextCalled:   ORDINARY "3.b.i",                               "8.12.8" "4.a";
        ToStringNextWon:      ORDINARY "3.b.ii",                              "8.12.8" "4.b";
        ToStringFirstRead:    ORDINARY "3.a",                                 "8.12.8" "1";
        ToStringFirstSkipped: ORDINARY "3.b",                                 "8.12.8" "2";
        ToStringFirstCalled:  ORDINARY "3.b.i",                               "8.12.8" "2.a";
        ToStringFirstWon:     ORDINARY "3.b.ii",                              "8.12.8" "2.b";
        ValueOfNextRead:      ORDINARY "3.a",                                 "8.12.8" "3";
        ValueOfNextSkipped:   ORDINARY "3.b",                                 "8.12.8" "4";
        ValueOfNextCalled:    ORDINARY "3.b.i",                               "8.12.8" "4.a";
        ValueOfNextWon:       ORDINARY "3.b.ii",                              "8.12.8" "4.b";
        NoPrimitive:          ORDINARY "4",                                   "8.12.8" "5";
    }

    Equality {
        SameType:             LOOSELY_EQUAL "1.a",                            "11.9.3" "1";
        NullAndUndefined:     LOOSELY_EQUAL "2",                              "11.9.3" "2";
        UndefinedAndNull:     LOOSELY_EQUAL "3",                              "11.9.3" "3";
        NumberAndString:      LOOSELY_EQUAL "5",                              "11.9.3" "4";
        StringAndNumber:      LOOSELY_EQUAL "6",                              "11.9.3" "5";
        BigIntAndBadString:   LOOSELY_EQUAL "7.b";
        BigIntAndString:      LOOSELY_EQUAL "7.c";
        StringAndBigInt:      LOOSELY_EQUAL "8";
        BooleanOnLeft:        LOOSELY_EQUAL "9",                              "11.9.3" "6";
        BooleanOnRight:       LOOSELY_EQUAL "10",                             "11.9.3" "7";
        ObjectOnRight:        LOOSELY_EQUAL "11",                             "11.9.3" "8";
        ObjectOnLeft:         LOOSELY_EQUAL "12",                             "11.9.3" "9";
        BigIntAndNonFinite:   LOOSELY_EQUAL "13.a";
        BigIntEqualsNumber:   LOOSELY_EQUAL "13.b";
        BigIntIsNotNumber:    LOOSELY_EQUAL "13.c";
        NoRuleApplies:        LOOSELY_EQUAL "14",                             "11.9.3" "10";
        DifferentTypes:       STRICTLY_EQUAL "1" then ["SameType" "7.2.8" "sec-sametype"] "", "11.9.6" "1";
        BothUndefined:        STRICTLY_EQUAL "3" then SAME_NON_NUMBER "2",    "11.9.6" "2";
        BothNull:             STRICTLY_EQUAL "3" then SAME_NON_NUMBER "2",    "11.9.6" "3";
        NaNOnLeft:            STRICTLY_EQUAL "2.a" then NUMBER_EQUAL "1",     "11.9.6" "4.a";
        NaNOnRight:           STRICTLY_EQUAL "2.a" then NUMBER_EQUAL "2",     "11.9.6" "4.b";
        SameNumber:           STRICTLY_EQUAL "2.a" then NUMBER_EQUAL "3",     "11.9.6" "4.c";
        ZeroAndMinusZero:     STRICTLY_EQUAL "2.a" then NUMBER_EQUAL "4",     "11.9.6" "4.d";
        MinusZeroAndZero:     STRICTLY_EQUAL "2.a" then NUMBER_EQUAL "5",     "11.9.6" "4.e";
        DifferentNumbers:     STRICTLY_EQUAL "2.a" then NUMBER_EQUAL "6",     "11.9.6" "4.f";
        BothBigInts:          STRICTLY_EQUAL "3" then SAME_NON_NUMBER "3.a";
        SameString:           STRICTLY_EQUAL "3" then SAME_NON_NUMBER "4.a",  "11.9.6" "5";
        DifferentStrings:     STRICTLY_EQUAL "3" then SAME_NON_NUMBER "4.b",  "11.9.6" "5";
        SameBoolean:          STRICTLY_EQUAL "3" then SAME_NON_NUMBER "5.a",  "11.9.6" "6";
        DifferentBooleans:    STRICTLY_EQUAL "3" then SAME_NON_NUMBER "5.b",  "11.9.6" "6";
        SameIdentity:         STRICTLY_EQUAL "3" then SAME_NON_NUMBER "7",    "11.9.6" "7";
        DifferentIdentities:  STRICTLY_EQUAL "3" then SAME_NON_NUMBER "8",    "11.9.6" "7";
    }

    Order {
        LeftFirst:            LESS_THAN "1",                                  "11.8.5" "1";
        RightFirst:           LESS_THAN "2",                                  "11.8.5" "2";
        UnitIsLess:           LESS_THAN "3.c.iii",                            "11.8.5" "4.f";
        UnitIsGreater:        LESS_THAN "3.c.iv",                             "11.8.5" "4.f";
        ShorterPrefix:        LESS_THAN "3.d",                                "11.8.5" "4.b";
        NoShorterPrefix:      LESS_THAN "3.e",                                "11.8.5" "4.a";
        BigIntBelowBadString: LESS_THAN "4.b";
        BigIntBelowString:    LESS_THAN "4.c";
        BadStringBelowBigInt: LESS_THAN "5.b";
        StringBelowBigInt:    LESS_THAN "5.c";
        NumericOperands:      LESS_THAN "";
        NaNBelow:             LESS_THAN "9.a" then NUMBER_LESS_THAN "1",      "11.8.5" "3.c";
        BelowNaN:             LESS_THAN "9.a" then NUMBER_LESS_THAN "2",      "11.8.5" "3.d";
        BelowItself:          LESS_THAN "9.a" then NUMBER_LESS_THAN "3",      "11.8.5" "3.e";
        ZeroBelowMinusZero:   LESS_THAN "9.a" then NUMBER_LESS_THAN "4",      "11.8.5" "3.f";
        MinusZeroBelowZero:   LESS_THAN "9.a" then NUMBER_LESS_THAN "5",      "11.8.5" "3.g";
        InfinityBelow:        LESS_THAN "9.a" then NUMBER_LESS_THAN "6",      "11.8.5" "3.h";
        BelowInfinity:        LESS_THAN "9.a" then NUMBER_LESS_THAN "7",      "11.8.5" "3.i";
        BelowMinusInfinity:   LESS_THAN "9.a" then NUMBER_LESS_THAN "8",      "11.8.5" "3.j";
        MinusInfinityBelow:   LESS_THAN "9.a" then NUMBER_LESS_THAN "9",      "11.8.5" "3.k";
        NumberIsLess:         LESS_THAN "9.a" then NUMBER_LESS_THAN "11",     "11.8.5" "3.l";
        NumberIsGreater:      LESS_THAN "9.a" then NUMBER_LESS_THAN "12",     "11.8.5" "3.l";
        OrderedBigInts:       LESS_THAN "9.c";
        BigIntAgainstNaN:     LESS_THAN "11";
        InfinitelyLess:       LESS_THAN "12";
        InfinitelyGreater:    LESS_THAN "13";
        ExactlyLess:          LESS_THAN "14";
        ExactlyNotLess:       LESS_THAN "15";
    }

    Answer {
        LooseNot:             EQUALITY "",                                    "11.9.2" "6";
        StrictNot:            EQUALITY "",                                    "11.9.5" "6";
        Less:                 RELATIONAL "",                                  "11.8.1" "6";
        Greater:              RELATIONAL "",                                  "11.8.2" "6";
        LessOrEqual:          RELATIONAL "",                                  "11.8.3" "6";
        GreaterOrEqual:       RELATIONAL "",                                  "11.8.4" "6";
        AddendsToPrimitive:   APPLY "1",                                      "11.6.1" "";
        OperandsToNumeric:    APPLY "";
        Concatenate:          APPLY "1.c.iii",                                "11.6.1" "7.a";
        Add:                  APPLY "8",                                      "11.6.1" "8";
        Subtract:             APPLY "8",                                      "11.6.2" "7";
        Multiplicative:       APPLY "8",                                      "11.5" "7";
        Power:                APPLY "8";
        ShiftLeft:            APPLY "8" then ["Number::leftShift" "6.1.6.1.9" "sec-numeric-types-number-leftShift"] "", "11.7.1" "8";
        ShiftRight:           APPLY "8" then ["Number::signedRightShift" "6.1.6.1.10" "sec-numeric-types-number-signedRightShift"] "", "11.7.2" "8";
        ShiftRightUnsigned:   APPLY "8" then ["Number::unsignedRightShift" "6.1.6.1.11" "sec-numeric-types-number-unsignedRightShift"] "", "11.7.3" "8";
        Bitwise:              APPLY "8",                                      "11.10" "7";
        MixedNumerics:        APPLY "5";
        BigIntArithmetic:     APPLY "6";
        Negate:               ["UnaryMinus" "13.5.5.1" "sec-unary-minus-operator-runtime-semantics-evaluation"] "", "11.4.7" "";
        BitwiseNot:           ["BitwiseNot" "13.5.6.1" "sec-bitwise-not-operator-runtime-semantics-evaluation"] "", "11.4.8" "3";
        KeepsLeft:            LOGICAL "",                                     "11.11" "3";
        TakesRight:           LOGICAL "",                                     "11.11" "5";
        CoalesceKeepsLeft:    LOGICAL "";
        CoalesceTakesRight:   LOGICAL "";
        SkipsAssignment:      ASSIGNMENT "";
        Assigns:              ASSIGNMENT "";
        OldValueOfIncrement:  UPDATE "",                                      "11.3.1" "6";
        OldValueOfDecrement:  UPDATE "",                                      "11.3.2" "6";
    }

    Not {
        NotTrue:              LOGICAL_NOT "3",                                "11.4.9" "3";
        NotFalse:             LOGICAL_NOT "4",                                "11.4.9" "4";
    }

    Update {
        PostfixIncrement:     UPDATE "",                                      "11.3.1" "";
        PostfixDecrement:     UPDATE "",                                      "11.3.2" "";
        PrefixIncrement:      UPDATE "",                                      "11.4.4" "";
        PrefixDecrement:      UPDATE "",                                      "11.4.5" "";
    }

    Summary {
        Template:             ["TemplateLiteral" "13.2.8.6" "sec-template-literals-runtime-semantics-evaluation"] "";
        SortAsStrings:        COMPARE_ELEMENTS "",                            "15.4.4.11" "";
    }

    Aside {
        SameValue:            ["SameValue" "7.2.9" "sec-samevalue"] "",       "9.12" "";
        SameValueZero:        ["SameValueZero" "7.2.10" "sec-samevaluezero"] "";
        PrimitiveIsNoInstance: ["OrdinaryHasInstance" "7.3.21" "sec-ordinaryhasinstance"] "", "15.3.5.3" "1";
        TypeOf:               ["typeof" "13.5.3.1" "sec-typeof-operator-runtime-semantics-evaluation"] "", "11.4.3" "";
        RoundedLiteral:       ["NumericValue" "12.9.3.3" "sec-numericvalue"] "", "7.8.3" "";
        MaxOfNothing:         ["Math.max" "21.3.2.25" "sec-math.max"] "",     "15.8.2.11" "";
        MinOfNothing:         ["Math.min" "21.3.2.26" "sec-math.min"] "",     "15.8.2.12" "";
        MathFunction:         ["Math" "21.3.2" "sec-function-properties-of-the-math-object"] "";
        ToFixed:              ["Number.prototype.toFixed" "21.1.3.3" "sec-number.prototype.tofixed"] "", "15.7.4.5" "";
        UndefinedSortsLast:   COMPARE_ELEMENTS "",                            "15.4.4.11" "";
        ParseDate:            ["Date.parse" "21.4.3.2" "sec-date.parse"] "";
        CodeUnitAt:           ["String.prototype.charCodeAt" "22.1.3.3" "sec-string.prototype.charcodeat"] "", "15.5.4.5" "";
        LocaleCompare:        ["String.prototype.localeCompare" "22.1.3.12" "sec-string.prototype.localecompare"] "", "15.5.4.9" "";
        JsonValue:            ["JSON.stringify" "25.5" "sec-json-object"] "", "15.12.3" "";
    }

    Gloss {
        ToNumeric:            ["ToNumeric" "7.1.3" "sec-tonumeric"] "";
        ToPropertyKey:        ["ToPropertyKey" "7.1.19" "sec-topropertykey"] "";
    }
}

/// One try of a conversion method by OrdinaryToPrimitive.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Attempt {
    pub method: &'static str,
    pub is_first: bool,
    pub stage: Stage,
}

/// How far an attempt got.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Read,
    Skipped,
    Called,
    Won,
}

impl Rule {
    pub fn attempt(self) -> Option<Attempt> {
        use Rule::*;
        let attempts = [
            ("valueOf", true, [ValueOfFirstRead, ValueOfFirstSkipped, ValueOfFirstCalled, ValueOfFirstWon]),
            ("toString", false, [ToStringNextRead, ToStringNextSkipped, ToStringNextCalled, ToStringNextWon]),
            (
                "toString",
                true,
                [ToStringFirstRead, ToStringFirstSkipped, ToStringFirstCalled, ToStringFirstWon],
            ),
            ("valueOf", false, [ValueOfNextRead, ValueOfNextSkipped, ValueOfNextCalled, ValueOfNextWon]),
        ];
        attempts.into_iter().find_map(|(method, is_first, rules)| {
            let position = rules.iter().position(|&rule| rule == self)?;
            Some(Attempt {
                method,
                is_first,
                stage: [Stage::Read, Stage::Skipped, Stage::Called, Stage::Won][position],
            })
        })
    }

    /// ES5.1 §8.12.8 has two lists of steps. This is the hint that names a rule's list.
    pub fn list(self) -> Option<&'static str> {
        self.attempt().map(|attempt| {
            if attempt.is_first == (attempt.method == "valueOf") { "Number" } else { "String" }
        })
    }

    /// The conversion method that it is about, if any.
    pub fn method(self) -> Option<&'static str> {
        match self {
            Self::ExoticLookup | Self::ExoticCalled | Self::ExoticGavePrimitive | Self::ExoticGaveObject => {
                Some("Symbol.toPrimitive")
            }
            _ => self.attempt().map(|attempt| attempt.method),
        }
    }

    /// ES5.1 spells out `===` again inside step 1 of `==`. This is a rule's number there.
    pub fn step_within_loose_equality(self) -> Option<&'static str> {
        Some(match self {
            Self::BothUndefined => "1.a",
            Self::BothNull => "1.b",
            Self::NaNOnLeft => "1.c.i",
            Self::NaNOnRight => "1.c.ii",
            Self::SameNumber => "1.c.iii",
            Self::ZeroAndMinusZero => "1.c.iv",
            Self::MinusZeroAndZero => "1.c.v",
            Self::DifferentNumbers => "1.c.vi",
            Self::SameString | Self::DifferentStrings => "1.d",
            Self::SameBoolean | Self::DifferentBooleans => "1.e",
            Self::SameIdentity | Self::DifferentIdentities => "1.f",
            _ => return None,
        })
    }
}
