//! The reserved words of each language, for colour.

use std::sync::OnceLock;

use foldhash::HashSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::structure) enum Keywords {
    Awk,
    C,
    CMake,
    CSharp,
    Dart,
    Data,
    Docker,
    Elixir,
    Erlang,
    Go,
    GraphQl,
    Groovy,
    Haskell,
    Java,
    JavaScript,
    Julia,
    Kotlin,
    Lisp,
    Lua,
    Make,
    Matlab,
    Ml,
    Nim,
    Nix,
    Perl,
    Php,
    PowerShell,
    Protobuf,
    Python,
    R,
    Ruby,
    Rust,
    Scala,
    Shell,
    Solidity,
    Sql,
    Swift,
    Tcl,
    Zig,
    /// It stands last, and so counts the others.
    None,
}

impl Keywords {
    pub fn contains(self, word: &[u8]) -> bool {
        const COUNT: usize = Keywords::None as usize + 1;
        static SETS: [OnceLock<HashSet<&[u8]>>; COUNT] = [const { OnceLock::new() }; COUNT];
        let set = SETS[self as usize].get_or_init(|| self.list().split(' ').map(str::as_bytes).collect());
        match self {
            Keywords::Sql | Keywords::CMake | Keywords::PowerShell => set.contains(&word.to_ascii_lowercase()[..]),
            _ => set.contains(word),
        }
    }

    #[rustfmt::skip]
    fn list(self) -> &'static str {
        match self {
            Keywords::Awk => "BEGIN END break continue delete do else exit for function getline if in next print \
                printf return while",
            Keywords::C => "NULL alignas alignof auto bool break case catch char class co_await co_return co_yield \
                concept const const_cast consteval constexpr constinit continue decltype default delete do double \
                dynamic_cast else enum explicit extern false float for friend goto if inline int long mutable \
                namespace new noexcept nullptr operator override private protected public register reinterpret_cast \
                requires restrict return short signed sizeof static static_assert static_cast struct switch template \
                this throw true try typedef typename union unsigned using virtual void volatile while",
            Keywords::CMake => "break continue else elseif endforeach endfunction endif endmacro endwhile foreach \
                function if macro return set while",
            Keywords::CSharp => "abstract as async await base bool break byte case catch char checked class const \
                continue decimal default delegate do double else enum event explicit extern false finally fixed \
                float for foreach goto if implicit in int interface internal is lock long namespace new null object \
                operator out override params partial private protected public readonly ref return sbyte sealed short \
                sizeof static string struct switch this throw true try typeof uint ulong unsafe ushort using var \
                virtual void volatile while yield",
            Keywords::Dart => "abstract as assert async await break case catch class const continue default do else \
                enum export extends extension factory false final finally for if implements import in is late mixin \
                new null required rethrow return static super switch this throw true try typedef var void while with \
                yield",
            Keywords::Data => "false null true",
            Keywords::Docker => "ADD ARG AS CMD COPY ENTRYPOINT ENV EXPOSE FROM HEALTHCHECK LABEL ONBUILD RUN SHELL \
                STOPSIGNAL USER VOLUME WORKDIR",
            Keywords::Elixir => "after alias and case catch cond def defimpl defmacro defmodule defp defprotocol \
                defstruct do else end false fn for if import in nil not or quote raise receive require rescue true \
                try unless use when with",
            Keywords::Erlang => "after and andalso begin case catch div end fun if not of or orelse receive rem try \
                when",
            Keywords::Go => "break case chan const continue default defer else fallthrough false for func go goto if \
                import interface iota map nil package range return select struct switch true type var",
            Keywords::GraphQl => "directive enum extend false fragment implements input interface mutation null on \
                query scalar schema subscription true type union",
            Keywords::Groovy => "as assert break case catch class continue def default do else enum extends false \
                final finally for if implements import in instanceof interface new null package private protected \
                public return static super switch this throw throws trait true try void while",
            Keywords::Haskell => "case class data deriving do else exposing if import in infix infixl infixr \
                instance let module newtype of qualified then type where",
            Keywords::Java => "abstract assert boolean break byte case catch char class continue default do double \
                else enum extends false final finally float for if implements import instanceof int interface long \
                native new null package private protected public record return sealed short static super switch \
                synchronized this throw throws transient true try var void volatile while yield",
            Keywords::JavaScript => "abstract as async await break case catch class const continue debugger declare \
                default delete do else enum export extends false finally for from function if implements import in \
                instanceof interface keyof let new null of private protected public readonly return satisfies static \
                super switch this throw true try typeof undefined var void while with yield",
            Keywords::Julia => "begin break catch const continue do else elseif end export false finally for \
                function global if import in let local macro module mutable quote return struct true try using where \
                while",
            Keywords::Kotlin => "abstract as break catch class companion const continue do else enum false finally \
                for fun if import in interface internal is lateinit null object override package private protected \
                public return sealed super suspend this throw true try typealias val var when while",
            Keywords::Lisp => "and case cond def defclass defconst defcustom define defmacro defmethod defn \
                defparameter defun defvar do fn if lambda let letrec loop nil not ns or progn quote require setf \
                setq unless when",
            Keywords::Lua => "and break do else elseif end false for function goto if in local nil not or repeat \
                return then true until while",
            Keywords::Make => "define else endef endif export ifdef ifeq ifndef ifneq include override",
            Keywords::Matlab => "break case catch classdef continue else elseif end for function global if otherwise \
                parfor persistent return switch try while",
            Keywords::Ml => "and as begin do done downto else end exception external false for fun function functor \
                if in include lazy let match member module mutable namespace of open rec sig struct then to true try \
                type val when while with yield",
            Keywords::Nim => "and as block break case const continue defer discard elif else enum except export \
                false finally for from func if import in is iterator let macro method nil not object of or proc \
                raise ref return template true try type var when while yield",
            Keywords::Nix => "assert else false if import in inherit let null rec then true with",
            Keywords::Perl => "and cmp die do else elsif eq eval for foreach ge gt if last le local lt my ne next no \
                not or our package redo require return sub undef unless until use while",
            Keywords::Php => "abstract and array as break case catch class clone const continue declare default do \
                echo else elseif enum extends false final finally fn for foreach function global if implements \
                include instanceof interface match namespace new null or private protected public readonly require \
                require_once return static switch throw trait true try use while yield",
            Keywords::PowerShell => "begin break catch class continue do else elseif end exit finally for foreach \
                function if in param process return switch throw try until while",
            Keywords::Protobuf => "enum extend false import map message oneof option optional package repeated \
                required reserved returns rpc service stream syntax true",
            Keywords::Python => "False None True and as assert async await break class continue def del elif else \
                except finally for from global if import in is lambda nonlocal not or pass raise return try while \
                with yield",
            Keywords::R => "FALSE Inf NA NULL NaN TRUE break else for function if in next repeat return while",
            Keywords::Ruby => "alias and begin break case class def do else elsif end ensure false for if in module \
                next nil not or redo rescue retry return self super then true undef unless until when while yield",
            Keywords::Rust => "Self as async await break const continue crate dyn else enum extern false fn for if \
                impl in let loop match mod move mut pub ref return self static struct super trait true type unsafe \
                use where while",
            Keywords::Scala => "abstract case catch class def do else enum extends false final finally for given if \
                implicit import lazy match new null object override package private protected return sealed super \
                then this throw trait true try type using val var while with yield",
            Keywords::Shell => "break case continue do done elif else esac exit export fi for function if in local \
                readonly return select then until while",
            Keywords::Solidity => "address bool break calldata constant constructor continue contract else emit enum \
                event external false for function if import interface internal is library mapping memory modifier \
                new payable pragma private public pure return returns storage struct true view while",
            Keywords::Sql => "add all alter and as asc begin between by case check column commit constraint create \
                cross default delete desc distinct drop else end exists false foreign from full function group \
                having if in index inner insert into is join key left like limit not null offset on or order outer \
                primary references returning right rollback select set table then trigger true union unique update \
                using values view when where with",
            Keywords::Swift => "as async await break case catch class continue default defer deinit do else enum \
                extension fallthrough false fileprivate for func guard if import in init inout internal is let nil \
                override private protocol public repeat return self static struct subscript super switch throw \
                throws true try typealias var where while",
            Keywords::Tcl => "break catch continue else elseif expr for foreach global if namespace proc return set \
                switch upvar variable while",
            Keywords::Zig => "and break catch comptime const continue defer else enum errdefer error export extern \
                false fn for if inline null or orelse packed pub return struct switch test true try undefined union \
                unreachable var while",
            Keywords::None => "",
        }
    }
}
