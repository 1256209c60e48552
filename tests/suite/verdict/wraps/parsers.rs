//! Every single break that `--ignore-wrap` lets come or go in a program, tried on the language's own tools.

use std::process::Command;

use super::is_rewrap;

/// `program` with one line break more or fewer, in every way. A new line may start with the mark of a comment.
fn neighbours(program: &str) -> Vec<String> {
    let mut all = Vec::new();
    for (at, character) in program.trim_end().char_indices().skip(1) {
        let (before, from) = program.split_at(at);
        match character {
            '\n' => all.extend([" ", ""].map(|joint| format!("{before}{joint}{}", from.trim_start()))),
            ' ' => all.extend(["", "# ", "// "].map(|margin| format!("{before}\n{margin}{}", &from[1..]))),
            _ => all.push(format!("{before}\n{from}")),
        }
    }
    all
}

/// Runs a shell `script` on files `v0`, `v1` and so on. It must print one line for each, which tells what it means.
///
/// The first is `program`, then come its proved re-wraps, and the last has the `fault`, to show that the script can tell.
#[track_caller]
fn assert_same_meaning(extension: &str, program: &str, fault: [&str; 2], script: &str) {
    const MIN_PROVED: usize = 3;
    let proved = neighbours(program).into_iter().filter(|other| is_rewrap(extension, program, other));
    let faulty = program.replacen(fault[0], fault[1], 1);
    assert!(!is_rewrap(extension, program, &faulty));
    let variants: Vec<String> = [program.to_owned()].into_iter().chain(proved).chain([faulty]).collect();
    let folder = tempfile::tempdir().unwrap();
    for (number, variant) in variants.iter().enumerate() {
        let variant = variant.replace("NAME", &format!("v{number}"));
        std::fs::write(folder.path().join(format!("v{number}.{extension}")), variant).unwrap();
    }
    let names: Vec<String> = (0..variants.len()).map(|number| format!("v{number}")).collect();
    let output = Command::new("sh").args(["-ec", script, "sh"]).args(names).current_dir(&folder).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    let meanings: Vec<&str> = printed.lines().collect();
    assert_eq!(meanings.len(), variants.len(), "{printed}");
    let (faulty, rewrapped) = meanings[1..].split_last().unwrap();
    assert_ne!(*faulty, meanings[0]);
    assert!(rewrapped.len() >= MIN_PROVED);
    for (meaning, variant) in rewrapped.iter().zip(&variants[1..]) {
        assert_eq!(*meaning, meanings[0], "{variant}");
    }
}

#[test]
#[ignore = "needs python3"]
fn python() {
    let program = r#"
rates = {'ebb': [1, 2.5], "flood": (3,)}  # by the hour
def fee(boat, *tides,
        late=lambda a, b: -a):
    note = f'{boat!r:>{9}} ( {{' + r'\' ' + '''one
# two ('''
    if boat and not (tides [1:] or 1 .real): return
    fee(note.strip().title(), 1e-3, b"x" b'y')
total = 1 + \
    2
"#;
    let script = r#"python3 -c '
import ast, sys
for name in sys.argv[1:]: print(ast.dump(ast.parse(open(name + ".py").read())))' "$@""#;
    assert_same_meaning("py", program, ["return\n    fee", "return fee"], script);
}

#[test]
#[ignore = "needs node"]
fn javascript() {
    let program = r#"
let log = [], n = 1, later
- 1
function half() { return
  .5 }
const twice = async x => x * 2, none = () => {}
+ 1
log.push(half(), n ++, 8 / 2 / 2, typeof / a, b/, `c, ${[n, 2].map((x) => -x)} d`, 1. + n)
if (n) /e, f/.test('e, f') && log.push('(')
else log.push(0)
function* count() { log.push(yield /* a b */ 1, n
  + 1); return /* c d */ 2 }
outer: for (const step of count()) { log?.push(step ? .5 : 1); continue outer }
n
++ n
JSON.stringify([log, n, later])
"#;
    let script = r#"node -e '
for (const name of process.argv.slice(1)) console.log(vm.runInNewContext(fs.readFileSync(name + ".js", "utf8")))' "$@""#;
    assert_same_meaning("js", program, ["return\n  .5", "return .5"], script);
}

#[test]
#[ignore = "needs gcc"]
fn c() {
    let program = r#"
/* one two */ #define NAME_DEPTH(a) (a /* three
 four */ + 1)
struct NAME { int a; };
void NAME(void) {
    struct NAME boat = {.a = '"'}, *at = &boat; // five \
    boat.a = 0;
    int b = at->a - -1; // six
    b++;
    printf("%d, %s %g\n", NAME_DEPTH(b), "/* a" "b", 1.e1 + '\x22');
}
"#;
    let script = r##"
{ echo '#include <stdio.h>'; for v; do echo "#include \"$v.c\""; done
  echo 'int main(void) {'; for v; do echo "$v();"; done; echo '}'; } > all.c
gcc -w all.c -o all && ./all"##;
    assert_same_meaning("c", program, ["six\n", "six "], script);
}

#[test]
#[ignore = "needs rustc on the path"]
fn rust() {
    let program = r##"
pub fn run<'a>() -> Option<String> { // one
    let pair: (&'a str, _) = (r#"a, "b" c"#, ['\x22', '"']); /* two /* three */ " */
    let size = pair.0.get(1..3)?.len() as f64 + 1.5; // four
    let size = size * 2.;
    Some(format!("{:?}, {size}", pair))
}
"##;
    let script = r#"
{ for v; do echo "mod $v;"; done; echo 'fn main() {'; for v; do echo "println!(\"{:?}\", $v::run());"; done; echo '}'; } > all.rs
rustc -A warnings all.rs && ./all"#;
    assert_same_meaning("rs", program, ["four\n", "four "], script);
}

#[test]
#[ignore = "needs javac"]
fn java() {
    let program = r#"
class NAME { static String run() {
    int depth = '"' - -1; // one
    depth++;
    return """
        a, " b""".trim() + depth + "/* c" + 1.e1 + new int[] {1, 2}.length; } }
"#;
    let script = r#"
{ echo 'class All { public static void main(String[] a) {'; for v; do echo "System.out.println($v.run());"; done; echo '} }'; } > All.java
javac *.java && java All"#;
    assert_same_meaning("java", program, ["one\n", "one "], script);
}

#[test]
#[ignore = "needs perl"]
fn perl() {
    let program = r##"
my @tides = (1, 2); # one two
# three four five
my $text = q{
# a b
} . '
# c d
' . $#tides / 2 . <<END;
# e f
END
$text =~ tr/\n/|/; $text
"##;
    let script = r#"perl -le 'print do "./$_.pl" for @ARGV' "$@""#;
    assert_same_meaning("pl", program, ["# a b", "# a\n# b"], script);
}

#[test]
#[ignore = "needs ruby"]
fn ruby() {
    let program = r##"
log = [%w[a, b], ?, , "c, #{[1, 2].map { |n| n + 1 }}", /d, e/, :+, 8 / 2]
def fee(rate = 1, late: 2) rate -
  late end
log.push(fee -1) ;#one, two
log << (fee(3)
  fee(4, late: 1.5))
log.push(<<A, { tide: 1 }).flatten
f, g
A
  .inspect
"##;
    let script = r#"ruby -W0 -e 'ARGV.each { |name| puts eval(File.read(name + ".rb"), binding.dup) }' "$@""#;
    assert_same_meaning("rb", program, ["f, g", "f,\ng"], script);
}
