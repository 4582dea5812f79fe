//! Every setting that holds one value, each described once. Flags, presets, the parameters of the
//! tabs, the command that `y` shows and the JSON's `parameters` all follow from this table.

use super::BroadcastSettings;
use super::spec::{Control, Flag, Section, SettingSpec, Value, Words};
use super::steps::one_two_five;
use crate::base::text::{count, exact_percent, quoted};
use crate::base::units::Bytes;
use crate::base::{Error, Latency, parse};
use crate::experiment::Runs;
use crate::growth::churn::Victims;
use crate::measure::{Copies, Sources};
use crate::protocol::{parse_loss, parse_rate, parse_timeout, parse_wait, turnover};
use crate::theory::{Gamma, Limit, Mix};

macro_rules! settings {
    ($($variant:ident => $spec:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Setting {
            $($variant,)*
        }

        impl Setting {
            /// In the order of the help and of a preset.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn spec(self) -> &'static SettingSpec {
                match self {
                    $(Self::$variant => &$spec,)*
                }
            }
        }
    };
}

settings! {
    K => K,
    Mix => MIX,
    M => M,
    Gamma => GAMMA,
    Nodes => NODES,
    Seed => SEED,
    Runs => RUNS,
    Ttl => TTL,
    Sources => SOURCES,
    Copies => COPIES,
    Fanout => FANOUT,
    Leaves => LEAVES,
    Joins => JOINS,
    Victims => VICTIMS,
    Repair => REPAIR,
    ChurnModel => CHURN_MODEL,
    Latency => LATENCY,
    Loss => LOSS,
    Rate => RATE,
    GaianWait => GAIAN_WAIT,
    Timeout => TIMEOUT,
    Size => SIZE,
    Turnover => TURNOVER,
    Session => SESSION,
    Detect => DETECT,
    Crash => CRASH,
    Message => MESSAGE,
    Upload => UPLOAD,
    FastPeers => FAST_PEERS,
    FastUpload => FAST_UPLOAD,
}

/// The commands that use k, m, γ and n.
const OVERLAY_COMMANDS: &str = "app check grow compare sweep churn simulate";

/// 0 can be typed, and is then infeasible. The arrow keys stop at 1.
const fn from_one(limit: Limit) -> Limit {
    Limit { least: 1, ..limit }
}

const K: SettingSpec = SettingSpec {
    id: "k",
    section: Section::Top,
    since: 1,
    flag: Some(Flag {
        letter: Some('k'),
        value_name: "K",
        help: "The number of links that each joining peer makes",
        default_in_words: None,
        commands: OVERLAY_COMMANDS,
    }),
    control: Some(Control {
        words: Words {
            label: "k",
            name: "links per join",
            meaning: "the links that each joining peer makes",
            typed: "a whole number up to 256",
        },
        step: |settings, nudge| {
            settings.params.k = nudge.add(settings.params.k, 5, from_one(Limit::K));
        },
        show: None,
    }),
    get: |settings| settings.params.k.into(),
    set: |settings, text| {
        settings.params.k = Limit::K.parse(text)?;
        Ok(())
    },
};

const MIX: SettingSpec = SettingSpec {
    id: "mix",
    section: Section::Top,
    since: 4,
    flag: Some(Flag {
        letter: None,
        value_name: "P%:LINKS,...",
        help: "The joining peers that make more than k links, which allows a lower γ. With 10%:4,2%:10, 10% make 4 links and 2% make 10. churn and simulate take only none",
        default_in_words: None,
        commands: OVERLAY_COMMANDS,
    }),
    control: Some(Control {
        words: Words {
            label: "mix",
            name: "",
            meaning: "the joiners that make more than k links; this allows a lower γ",
            typed: "such as 20%:4 (20% make 4 links), 10%:4,2%:10 or none",
        },
        step: |settings, nudge| settings.params.mix = nudge.mix(&settings.params),
        show: None,
    }),
    get: |settings| match settings.params.mix {
        Mix::NONE => Value::Unset,
        mix => Value::Text(mix.to_string()),
    },
    set: |settings, text| {
        settings.params.mix = text.parse()?;
        Ok(())
    },
};

const M: SettingSpec = SettingSpec {
    id: "m",
    section: Section::Top,
    since: 1,
    flag: Some(Flag {
        letter: Some('m'),
        value_name: "M",
        help: "The cutoff: the most links that a peer accepts",
        default_in_words: None,
        commands: OVERLAY_COMMANDS,
    }),
    control: Some(Control {
        words: Words {
            label: "m",
            name: "cutoff",
            meaning: "the most links that a peer accepts",
            typed: "a whole number up to 1M",
        },
        step: |settings, nudge| {
            let m = settings.params.m;
            let about_a_tenth = (i64::from(m) / 100 * 10).max(10);
            settings.params.m = nudge.add(m, about_a_tenth, from_one(Limit::M));
        },
        show: None,
    }),
    get: |settings| settings.params.m.into(),
    set: |settings, text| {
        settings.params.m = Limit::M.parse(text)?;
        Ok(())
    },
};

const GAMMA: SettingSpec = SettingSpec {
    id: "gamma",
    section: Section::Top,
    since: 1,
    flag: Some(Flag {
        letter: Some('g'),
        value_name: "GAMMA",
        help: "The exponent γ: a number, min for the lowest feasible one, or pure for the one at which peers do not pile up at the cutoff",
        default_in_words: None,
        commands: OVERLAY_COMMANDS,
    }),
    control: Some(Control {
        words: Words {
            label: "γ",
            name: "exponent",
            meaning: "the share of peers with i links falls as i^−γ",
            typed: "a number up to 20, min or pure",
        },
        step: |settings, nudge| settings.params.gamma = nudge.gamma(settings.params.gamma),
        show: Some(|settings| {
            let gamma = settings.params.gamma;
            if gamma.abs() >= 1e3 {
                format!("{gamma:.1e}")
            } else if (gamma * 100.0).round() / 100.0 == gamma {
                format!("{gamma:.2}")
            } else {
                format!("{gamma:.4}")
            }
        }),
    }),
    get: |settings| Value::Real(settings.params.gamma),
    set: |settings, text| {
        let params = &mut settings.params;
        params.gamma = text.parse::<Gamma>()?.resolve(params)?;
        Ok(())
    },
};

const NODES: SettingSpec = SettingSpec {
    id: "nodes",
    section: Section::Top,
    since: 1,
    flag: Some(Flag {
        letter: Some('n'),
        value_name: "NODES",
        help: "The number of peers, such as 50000, 50k or 5e4",
        default_in_words: None,
        commands: OVERLAY_COMMANDS,
    }),
    control: Some(Control {
        words: Words {
            label: "n",
            name: "peers",
            meaning: "the number of peers in the finished overlay",
            typed: "such as 50000, 50k or 5e4",
        },
        step: |settings, nudge| {
            settings.params.nodes = nudge.scale(settings.params.nodes, from_one(Limit::NODES));
        },
        show: None,
    }),
    get: |settings| settings.params.nodes.into(),
    set: |settings, text| {
        settings.params.nodes = Limit::NODES.parse(text)?;
        Ok(())
    },
};

const SEED: SettingSpec = SettingSpec {
    id: "seed",
    section: Section::Top,
    since: 1,
    flag: Some(Flag {
        letter: None,
        value_name: "SEED",
        help: "The random seed; the same seed gives the same overlay",
        default_in_words: None,
        commands: "app grow compare paper analyze sweep churn simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "seed",
            name: "",
            meaning: "the same seed gives the same overlay",
            typed: "any whole number",
        },
        step: |settings, nudge| {
            settings.params.seed = settings.params.seed.saturating_add_signed(nudge.size(10));
        },
        show: Some(|settings| settings.params.seed.to_string()),
    }),
    get: |settings| Value::Whole(settings.params.seed),
    set: |settings, text| {
        settings.params.seed = parse::whole(text)?;
        Ok(())
    },
};

const RUNS: SettingSpec = SettingSpec {
    id: "runs",
    section: Section::Top,
    since: 1,
    flag: Some(Flag {
        letter: None,
        value_name: "N|auto",
        help: "How many overlays to grow of each model; auto grows enough to compare the models",
        default_in_words: Some("1, but auto in the application and 10 in the paper command"),
        commands: "app compare paper sweep simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "runs",
            name: "",
            meaning: "how many overlays are grown of each model",
            typed: "a number, or auto for enough to compare",
        },
        step: |settings, nudge| {
            // `auto` lies just below 1.
            settings.runs = match settings.runs {
                Runs::Auto | Runs::ONE if !nudge.is_up => Runs::Auto,
                Runs::Auto => Runs::Count(nudge.add(0, 10, Limit::RUNS)),
                Runs::Count(count) => Runs::Count(nudge.add(count, 10, Limit::RUNS)),
            };
        },
        show: Some(|settings| settings.runs.to_string()),
    }),
    get: |settings| match settings.runs {
        Runs::Count(count) => count.into(),
        Runs::Auto => Value::Word(settings.runs.to_string()),
    },
    set: |settings, text| {
        settings.runs = text.parse()?;
        Ok(())
    },
};

const TTL: SettingSpec = SettingSpec {
    id: "ttl",
    section: Section::Top,
    since: 1,
    flag: Some(Flag {
        letter: None,
        value_name: "TTL",
        help: "Time to live: the most hops that a query travels",
        default_in_words: None,
        commands: "app compare analyze sweep churn simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "max TTL",
            name: "",
            meaning: "the most hops of a query that the charts go up to",
            typed: "1 to 100",
        },
        step: |settings, nudge| settings.ttl = nudge.add(settings.ttl, 5, Limit::TTL),
        show: None,
    }),
    get: |settings| settings.ttl.into(),
    set: |settings, text| {
        settings.ttl = Limit::TTL.parse(text)?;
        Ok(())
    },
};

const SOURCES: SettingSpec = SettingSpec {
    id: "sources",
    section: Section::Top,
    since: 1,
    flag: Some(Flag {
        letter: None,
        value_name: "N|all|few",
        help: "How many peers send a query when a search is measured; auto takes enough for a precision of about 1%, and few is quicker for a mean over several runs",
        default_in_words: None,
        commands: "app compare analyze sweep simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "queries",
            name: "",
            meaning: "how many peers send a test query",
            typed: "a number, all, few or auto",
        },
        step: |settings, nudge| {
            settings.sources = match settings.sources {
                Sources::Auto | Sources::All if nudge.is_up => Sources::All,
                Sources::Auto | Sources::Count(100) if !nudge.is_up => Sources::Count(100),
                _ => Sources::Auto,
            };
        },
        show: Some(|settings| settings.sources.to_string()),
    }),
    get: |settings| match settings.sources {
        Sources::Count(count) => count.into(),
        other => Value::Word(other.to_string()),
    },
    set: |settings, text| {
        settings.sources = text.parse()?;
        Ok(())
    },
};

const COPIES: SettingSpec = SettingSpec {
    id: "copies",
    section: Section::Top,
    since: 4,
    flag: Some(Flag {
        letter: None,
        value_name: "N|P%",
        help: "How many peers hold the item that a query looks for, such as 10 or 0.1%; searches are then judged by the chance to find it",
        default_in_words: Some("1"),
        commands: "app compare analyze sweep",
    }),
    control: Some(Control {
        words: Words {
            label: "copies",
            name: "",
            meaning: "how many peers hold the item that is searched for",
            typed: "such as 10 or 0.1%",
        },
        step: |settings, nudge| {
            const SHARES: [f64; 10] = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0];
            let most = settings.params.nodes.saturating_sub(1).max(1);
            settings.copies = match settings.copies {
                Copies::Count(count) => {
                    Copies::Count(nudge.scale(count, Limit { most, ..Limit::SOURCES }))
                }
                Copies::Share(share) => Copies::Share(nudge.among(&SHARES, share)),
            };
        },
        show: Some(|settings| settings.copies.to_string()),
    }),
    get: |settings| match settings.copies {
        Copies::ONE => Value::Unset,
        Copies::Count(count) => count.into(),
        share @ Copies::Share(_) => Value::Text(share.to_string()),
    },
    set: |settings, text| {
        settings.copies = text.parse()?;
        Ok(())
    },
};

const FANOUT: SettingSpec = SettingSpec {
    id: "fanout",
    section: Section::Top,
    since: 1,
    flag: Some(Flag {
        letter: None,
        value_name: "FANOUT",
        help: "How many neighbours normalised flooding (NF) passes a query to in a real overlay; in a grown one it is k",
        default_in_words: None,
        commands: "app compare analyze",
    }),
    control: None,
    get: |settings| settings.fanout.into(),
    set: |settings, text| {
        settings.fanout = Limit::FANOUT.parse(text)?;
        Ok(())
    },
};

const LEAVES: SettingSpec = SettingSpec {
    id: "leaves",
    section: Section::Churn,
    since: 1,
    flag: Some(Flag {
        letter: None,
        value_name: "N",
        help: "How many peers leave",
        default_in_words: Some("half of them"),
        commands: "app churn",
    }),
    control: Some(Control {
        words: Words {
            label: "leaving",
            name: "",
            meaning: "how many peers leave",
            typed: "such as 5000 or 5k",
        },
        step: |settings, nudge| {
            settings.churn.leaves = Some(nudge.scale(settings.leaves(), Limit::LEAVES));
        },
        show: Some(|settings| count(settings.leaves())),
    }),
    get: |settings| settings.churn.leaves.map_or(Value::Unset, Value::from),
    set: |settings, text| {
        settings.churn.leaves = Some(Limit::LEAVES.parse(text)?);
        Ok(())
    },
};

const JOINS: SettingSpec = SettingSpec {
    id: "joins",
    section: Section::Churn,
    since: 1,
    flag: Some(Flag {
        letter: None,
        value_name: "N",
        help: "How many peers join while the others leave",
        default_in_words: None,
        commands: "app churn",
    }),
    control: Some(Control {
        words: Words {
            label: "joins",
            name: "",
            meaning: "how many peers join while the others leave",
            typed: "such as 5000 or 5k",
        },
        step: |settings, nudge| {
            settings.churn.joins = if settings.churn.joins == 0 && nudge.is_up {
                (settings.leaves() / 5).max(1)
            } else {
                nudge.scale(settings.churn.joins, Limit::JOINS)
            };
        },
        show: None,
    }),
    get: |settings| settings.churn.joins.into(),
    set: |settings, text| {
        settings.churn.joins = Limit::JOINS.parse(text)?;
        Ok(())
    },
};

const VICTIMS: SettingSpec = SettingSpec {
    id: "victims",
    section: Section::Churn,
    since: 1,
    flag: Some(Flag {
        letter: None,
        value_name: "random|hubs",
        help: "Which peers leave (in simulate, which crash at once): random ones, or those with the most links",
        default_in_words: None,
        commands: "app churn simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "victims",
            name: "",
            meaning: "which peers fail in the mass crash",
            typed: "random or hubs",
        },
        step: |settings, step| {
            settings.churn.victims = if step.is_up { Victims::Hubs } else { Victims::Random };
        },
        show: None,
    }),
    get: |settings| Value::Word(settings.churn.victims.to_string()),
    set: |settings, text| {
        settings.churn.victims = text.parse()?;
        Ok(())
    },
};

const REPAIR: SettingSpec = SettingSpec {
    id: "repair",
    section: Section::Churn,
    since: 1,
    flag: None,
    control: None,
    get: |settings| Value::Word(settings.churn.repair.to_string()),
    set: |settings, text| {
        let refusal = |_| Error::invalid(format!("{} is neither true nor false", quoted(text)));
        settings.churn.repair = text.parse().map_err(refusal)?;
        Ok(())
    },
};

const CHURN_MODEL: SettingSpec = SettingSpec {
    id: "model",
    section: Section::Churn,
    since: 1,
    flag: None,
    control: None,
    get: |settings| Value::Text(settings.churn.model.id().into()),
    set: |settings, text| {
        settings.churn.model = text.parse()?;
        Ok(())
    },
};

const LATENCY: SettingSpec = SettingSpec {
    id: "latency",
    section: Section::Protocol,
    since: 2,
    flag: Some(Flag {
        letter: None,
        value_name: "A:B",
        help: "Each link gets a random one-way delay between A and B ms",
        default_in_words: None,
        commands: "app compare analyze sweep simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "latency",
            name: "",
            meaning: "the range of a link's one-way delay",
            typed: "a range in ms such as 10:100, or one delay",
        },
        step: |settings, step| {
            let Latency { least, most } = settings.protocol.conditions.latency;
            let longest = step.among(&one_two_five(0..4).collect::<Vec<_>>(), most);
            // Both ends grow by the same factor.
            let least = if most > 0.0 { (least * longest / most).min(longest) } else { 0.0 };
            settings.protocol.conditions.latency = Latency { least, most: longest };
        },
        show: Some(|settings| settings.protocol.conditions.latency.in_words()),
    }),
    get: |settings| Value::Text(settings.protocol.conditions.latency.to_string()),
    set: |settings, text| {
        settings.protocol.conditions.latency = text.parse()?;
        Ok(())
    },
};

const LOSS: SettingSpec = SettingSpec {
    id: "loss",
    section: Section::Protocol,
    since: 2,
    flag: Some(Flag {
        letter: None,
        value_name: "P",
        help: "The chance that a message is lost on a link, such as 0.01 or 1%",
        default_in_words: None,
        commands: "app simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "loss",
            name: "",
            meaning: "the chance that a message is lost on a link",
            typed: "such as 0.01 or 1%",
        },
        step: |settings, nudge| {
            const LOSSES: [f64; 10] = [0.0, 0.001, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5];
            let loss = &mut settings.protocol.conditions.loss;
            *loss = nudge.among(&LOSSES, *loss);
        },
        show: Some(|settings| exact_percent(settings.protocol.conditions.loss)),
    }),
    get: |settings| Value::Real(settings.protocol.conditions.loss),
    set: |settings, text| {
        settings.protocol.conditions.loss = parse_loss(text)?;
        Ok(())
    },
};

const RATE: SettingSpec = SettingSpec {
    id: "rate",
    section: Section::Protocol,
    since: 2,
    flag: Some(Flag {
        letter: None,
        value_name: "R",
        help: "How many peers start to join each second, so that joins can overlap",
        default_in_words: Some("none, which means one join at a time"),
        commands: "app simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "joining",
            name: "",
            meaning: "how many peers start to join each second",
            typed: "joins a second, or none for one at a time",
        },
        step: |settings, nudge| {
            const RATES: [f64; 12] =
                [0.0, 0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 1000.0];
            let rate = &mut settings.protocol.conditions.rate;
            let next = nudge.among(&RATES, rate.unwrap_or(0.0));
            *rate = (next > 0.0).then_some(next);
        },
        show: Some(|settings| match settings.protocol.conditions.rate {
            Some(rate) => format!("{rate}/s"),
            None => "in turn".into(),
        }),
    }),
    get: |settings| settings.protocol.conditions.rate.map_or(Value::Unset, Value::Real),
    set: |settings, text| {
        settings.protocol.conditions.rate = parse_rate(text.trim().trim_end_matches("/s"))?;
        Ok(())
    },
};

const GAIAN_WAIT: SettingSpec = SettingSpec {
    id: "gaian_wait",
    section: Section::Protocol,
    since: 2,
    flag: Some(Flag {
        letter: None,
        value_name: "S",
        help: "In Gaian, a peer waits up to S/degree seconds before it answers",
        default_in_words: None,
        commands: "app simulate",
    }),
    control: None,
    get: |settings| Value::Real(settings.protocol.conditions.gaian_wait),
    set: |settings, text| {
        settings.protocol.conditions.gaian_wait = parse_wait(text)?;
        Ok(())
    },
};

const TIMEOUT: SettingSpec = SettingSpec {
    id: "timeout",
    section: Section::Protocol,
    since: 3,
    flag: Some(Flag {
        letter: None,
        value_name: "MS",
        help: "How long a joiner waits for replies, such as 5000 (ms) or 5s",
        default_in_words: Some("auto, which grows with n"),
        commands: "app simulate",
    }),
    control: None,
    get: |settings| settings.protocol.conditions.timeout.map_or(Value::Unset, Value::Real),
    set: |settings, text| {
        settings.protocol.conditions.timeout = parse_timeout(text)?;
        Ok(())
    },
};

const SIZE: SettingSpec = SettingSpec {
    id: "size",
    section: Section::Protocol,
    since: 2,
    flag: Some(Flag {
        letter: None,
        value_name: "N",
        help: "How many peers the Protocol tab simulates, in place of n",
        default_in_words: None,
        commands: "app",
    }),
    control: Some(Control {
        words: Words {
            label: "peers",
            name: "simulated",
            meaning: "how many peers this tab simulates, in place of n",
            typed: "such as 2000 or 2k",
        },
        step: |settings, nudge| {
            let limit = Limit { least: 10, ..Limit::NODES };
            settings.protocol.size = nudge.scale(settings.protocol.size, limit);
        },
        show: None,
    }),
    get: |settings| settings.protocol.size.into(),
    set: |settings, text| {
        settings.protocol.size = Limit::NODES.parse(text)?;
        Ok(())
    },
};

const TURNOVER: SettingSpec = SettingSpec {
    id: "turnover",
    section: Section::Protocol,
    since: 3,
    flag: Some(Flag {
        letter: None,
        value_name: "T",
        help: "After the growth, T × n peers crash one by one and as many join; only kernel and random can do this",
        default_in_words: None,
        commands: "app simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "turnover",
            name: "",
            meaning: "how many times over the peers are replaced",
            typed: "such as 3 or 0.5",
        },
        step: |settings, step| {
            const VALUES: [f64; 8] = [0.0, 0.5, 1.0, 2.0, 3.0, 5.0, 10.0, 20.0];
            settings.protocol.turnovers = step.among(&VALUES, settings.protocol.turnovers);
        },
        show: None,
    }),
    get: |settings| Value::Real(settings.protocol.turnovers),
    set: |settings, text| {
        settings.protocol.turnovers = turnover::parse_turnovers(text)?;
        Ok(())
    },
};

const SESSION: SettingSpec = SettingSpec {
    id: "session",
    section: Section::Protocol,
    since: 3,
    flag: Some(Flag {
        letter: None,
        value_name: "S",
        help: "How long a peer stays on average, in seconds or with a unit, such as 10min",
        default_in_words: None,
        commands: "app simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "session",
            name: "",
            meaning: "how long a peer stays, on average",
            typed: "seconds, or such as 10min or 1h",
        },
        step: |settings, step| {
            const VALUES: [f64; 12] =
                [5.0, 10.0, 20.0, 30.0, 60.0, 120.0, 300.0, 600.0, 1800.0, 3600.0, 7200.0, 86400.0];
            settings.protocol.session = step.among(&VALUES, settings.protocol.session);
        },
        show: Some(|settings| format!("{} s", settings.protocol.session)),
    }),
    get: |settings| Value::Real(settings.protocol.session),
    set: |settings, text| {
        settings.protocol.session = turnover::parse_session(text)?;
        Ok(())
    },
};

const DETECT: SettingSpec = SettingSpec {
    id: "detect",
    section: Section::Protocol,
    since: 3,
    flag: Some(Flag {
        letter: None,
        value_name: "S",
        help: "The seconds until a peer notices that a neighbour is gone",
        default_in_words: None,
        commands: "app simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "detection",
            name: "",
            meaning: "the time until a crash is noticed",
            typed: "seconds, or such as 500ms",
        },
        step: |settings, step| {
            const VALUES: [f64; 10] = [0.0, 1.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0, 120.0, 300.0];
            settings.protocol.detect = step.among(&VALUES, settings.protocol.detect);
        },
        show: Some(|settings| format!("{} s", settings.protocol.detect)),
    }),
    get: |settings| Value::Real(settings.protocol.detect),
    set: |settings, text| {
        settings.protocol.detect = turnover::parse_detect(text)?;
        Ok(())
    },
};

const CRASH: SettingSpec = SettingSpec {
    id: "crash",
    section: Section::Protocol,
    since: 3,
    flag: Some(Flag {
        letter: None,
        value_name: "P",
        help: "The share of the peers that crash all at once after the growth, such as 0.3 or 30%",
        default_in_words: None,
        commands: "app simulate",
    }),
    control: Some(Control {
        words: Words {
            label: "mass crash",
            name: "",
            meaning: "the share of the peers that crash at once",
            typed: "such as 0.3 or 30%",
        },
        step: |settings, step| {
            const VALUES: [f64; 8] = [0.0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9];
            settings.protocol.crash = step.among(&VALUES, settings.protocol.crash);
        },
        show: Some(|settings| exact_percent(settings.protocol.crash)),
    }),
    get: |settings| Value::Real(settings.protocol.crash),
    set: |settings, text| {
        settings.protocol.crash = turnover::parse_crash(text)?;
        Ok(())
    },
};

const MESSAGE: SettingSpec = SettingSpec {
    id: "message",
    section: Section::Broadcast,
    since: 3,
    flag: Some(Flag {
        letter: None,
        value_name: "SIZE",
        help: "The size of the message that is broadcast, such as 1kB or 1MiB",
        default_in_words: None,
        commands: "app compare analyze sweep",
    }),
    control: Some(Control {
        words: Words {
            label: "message",
            name: "",
            meaning: "the size of the message that is broadcast",
            typed: "such as 100kB or 1MiB",
        },
        step: |settings, step| {
            let Bytes(bytes) = settings.broadcast.message;
            let sizes: Vec<f64> = [0.0].into_iter().chain(one_two_five(2..9)).collect();
            settings.broadcast.message = Bytes(step.among(&sizes, bytes as f64) as u64);
        },
        show: None,
    }),
    get: |settings| Value::Text(settings.broadcast.message.to_string()),
    set: |settings, text| {
        settings.broadcast.message = text.parse()?;
        Ok(())
    },
};

const UPLOAD: SettingSpec = SettingSpec {
    id: "upload",
    section: Section::Broadcast,
    since: 3,
    flag: Some(Flag {
        letter: None,
        value_name: "SPEED",
        help: "The speed of each peer's uplink, such as 50Mbps or 1.25MB/s",
        default_in_words: None,
        commands: "app compare analyze sweep",
    }),
    control: Some(Control {
        words: Words {
            label: "upload",
            name: "",
            meaning: "the speed of each peer's uplink",
            typed: "such as 10Mbit/s or 1.25MB/s",
        },
        step: |settings, nudge| settings.broadcast.upload = nudge.speed(settings.broadcast.upload),
        show: None,
    }),
    get: |settings| Value::Text(settings.broadcast.upload.to_string()),
    set: |settings, text| {
        settings.broadcast.upload = text.parse()?;
        Ok(())
    },
};

const FAST_PEERS: SettingSpec = SettingSpec {
    id: "fast_peers",
    section: Section::Broadcast,
    since: 4,
    flag: Some(Flag {
        letter: None,
        value_name: "P",
        help: "The share of the peers that have a faster uplink, such as 0.1 or 10%; the best-linked get it",
        default_in_words: None,
        commands: "app compare analyze sweep",
    }),
    control: Some(Control {
        words: Words {
            label: "fast peers",
            name: "",
            meaning: "the best-linked share, which uploads at the fast rate",
            typed: "such as 10%, or none",
        },
        step: |settings, nudge| {
            const SHARES: [f64; 8] = [0.0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1.0];
            settings.broadcast.fast_peers = nudge.among(&SHARES, settings.broadcast.fast_peers);
        },
        show: Some(|settings| {
            settings.transfer().fast.map_or("none".into(), |fast| exact_percent(fast.share))
        }),
    }),
    get: |settings| settings.transfer().fast.map_or(Value::Unset, |fast| Value::Real(fast.share)),
    set: |settings, text| {
        const RULE: &str = "a share of the peers from 0 to 100%; give it like 0.1 or 10%, or none";
        let share = if text.trim().eq_ignore_ascii_case("none") {
            Some(0.0)
        } else {
            parse::fraction(text)
        };
        settings.broadcast.fast_peers = share.ok_or_else(|| parse::is_not(text, RULE))?;
        Ok(())
    },
};

const FAST_UPLOAD: SettingSpec = SettingSpec {
    id: "fast_upload",
    section: Section::Broadcast,
    since: 4,
    flag: Some(Flag {
        letter: None,
        value_name: "SPEED",
        help: "The speed of a fast peer's uplink",
        default_in_words: Some("100 Mbit/s"),
        commands: "app compare analyze sweep",
    }),
    control: Some(Control {
        words: Words {
            label: "fast rate",
            name: "",
            meaning: "the speed of a fast peer's uplink",
            typed: "such as 100Mbit/s or 1Gbit/s",
        },
        step: |settings, nudge| {
            settings.broadcast.fast_upload = nudge.speed(settings.broadcast.fast_upload);
        },
        show: Some(|settings| settings.broadcast.fast_upload.to_string()),
    }),
    get: |settings| {
        let speed = settings.broadcast.fast_upload;
        let is_usual = speed == BroadcastSettings::default().fast_upload;
        if is_usual { Value::Unset } else { Value::Text(speed.to_string()) }
    },
    set: |settings, text| {
        settings.broadcast.fast_upload = text.parse()?;
        Ok(())
    },
};
