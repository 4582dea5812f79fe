use super::*;

fn counted(text: &str, layout: &Layout) -> Result<(Histogram, Reading)> {
    parse_degrees(lines(text.as_bytes())?, layout)
}

#[test]
fn every_form_gives_the_same_degrees() {
    for text in [
        "degree\n3.0000000e+00\n1\n3\n0\n7\n",
        "3 1 3 0 7",
        "3, 1, 3, 0, 7 # all\n",
        "# mine\n3 # hub\n1\n3#x\n0 % none\n7\n",
        "degree,count\n7,1\n3,2\n0,1\n1,1\n9,0\n",
        "# count degree\n1 0\n1 1\n2 3\n1 7\n",
        "\"\",\"Var1\",\"Freq\"\n\"1\",\"0\",1\n\"2\",\"1\",1\n\"3\",\"3\",2\n\"4\",\"7\",1\n",
        "Id,Label,indegree,Degree\n0,a,1,3\n1,b,1,1\n2,c,1,3\n3,d,0,0\n4,e,2,7\n",
        ",0\n0,3\n1,1\n2,3\n3,0\n4,7\n",
        "\"x\"\n\"1\" 3\n\"2\" 1\n\"3\" 3\n\"4\" 0\n\"5\" 7\n",
        "ann 3\nbob 1\ncyd 3\ndan 0\neve 7\n",
        "[3, 1, 3,\n 0, 7]\n",
        "degrees = array([3., 1., 3., 0., 7.], dtype=float32)",
        "[np.int64(3), np.int64(1), np.int64(3), np.int64(0), np.int64(7)]",
        "[('a, b', 3), ('c', 1), ('d', 3), ('e', 0), ('f', 7)]",
        "{0: 3, 1: 1, 2: 3, 3: 0, 4: 7}",
        "c(3L, 1L, 3L, 0L, 7L)",
        " [1] 3 1 3\n [4] 0 7\n",
    ] {
        let (histogram, reading) = counted(text, &Layout::default()).expect(text);
        assert_eq!(histogram.bins(), [(0, 1), (1, 1), (3, 2), (7, 1)], "{text}");
        assert_eq!(reading.warnings, [""; 0], "{text}");
    }
    let long = "12 ".repeat(400_000);
    assert_eq!(counted(&long, &Layout::default()).unwrap().0.bins(), [(12, 400_000)]);
}

#[test]
fn what_is_unclear_is_refused_or_doubted_until_the_user_settles_it() {
    for (text, cause) in [
        ("1 2\n3 4", "--columns"),
        ("degree,share\n1,0.5\n2,0.25\n3,0.125\n4,0.125\n", "--columns"),
        ("in_degree,out_degree\n1,2\n2,1\n", "--columns"),
        ("degree\n#N/A\n3\n", "line 2"),
        ("degree\nNA\n3\n", "line 2"),
        ("degree,count\n1,0.5\n", "not a count"),
        ("[3, 1, ..., 7]", "not a degree"),
        ("degree,count\n,151\n3,54\n4,9\n5,2\n", "line 2"),
        ("degree,count\n2,\n3,\n", "--columns"),
        ("[[0, 3], [1, 1]]", "nested"),
        ("[(0, 3, 1), (1, 1, 1)]", "nested"),
        (r#"[{"id": 0, "degree": 3}]"#, "nested"),
        ("[3, 1", "cut off"),
        ("2.5", "not a degree"),
        ("NaN", "not a degree"),
        ("-1", "not a degree"),
        ("", "no degree"),
    ] {
        let error = counted(text, &Layout::default()).expect_err(text).to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
    for text in [",degree\n2,90\n3,40\n5,9\n4,8\n7,1\n9,1\n", "[0, 0, 50, 20, 9, 3, 0, 1, 0, 0, 1]"]
    {
        assert!(
            counted(text, &Layout::default()).unwrap().1.warnings[0].contains("count"),
            "{text}"
        );
    }
    assert_eq!(counted("1 2\n3 4", &layout("1,2", None)).unwrap().0.bins(), [(1, 2), (3, 4)]);
    assert_eq!(counted("1 2\n3 4", &layout("2", None)).unwrap().0.bins(), [(2, 1), (4, 1)]);
    for (header, values, warnings) in [(None, 3, 1), (Some(true), 2, 0), (Some(false), 3, 0)] {
        let (histogram, reading) = counted("0\n5\n2\n", &layout("", header)).unwrap();
        assert_eq!((histogram.total(), reading.warnings.len()), (values, warnings));
    }
}
