/* eslint-disable */
// Compiled from source.js by scripts/fixture.js. Every later runtime must run it as it is.
import { linkGrad, noShadow, coerced, attach, noteInputs, knownShadow, unknownMethod, arrayLike, keep, shadowLike, grow, checkRoom, attachMethod, blank, outsideShadow, noteWrite, callReverse, callForward, callTangent, nextStep, enterRegion, leaveRegion } from "autodiff-runtime/internal";
import { withRule } from "autodiff-runtime";
var _ad_energy_1 = /* @__PURE__ */ attach(energy, {
  format: 1,
  site: "source.js:12",
  readOnly: true,
  repeatable: true,
  tangent: (sweep_1, frame_1, d_frame_1) => {
    noteInputs(sweep_1, frame_1, d_frame_1);
    const t_1 = frame_1[2];
    const t_2 = d_frame_1[2];
    const t_3 = typeof t_1 === "number" || typeof t_2 === "object" ? t_2 : knownShadow(sweep_1, t_1, "source.js:12");
    const t_4 = typeof _adSet_stiffness === "number" || false ? void 0 : knownShadow(sweep_1, _adSet_stiffness, "source.js:14");
    const t_5 = t_4 || noShadow();
    const t_6 = t_3 || noShadow();
    let sum_1 = 0, i_1 = 1, d_sum_1 = 0;
    while (true) {
      const t_7 = t_1.length;
      if (!(i_1 < t_7)) break;
      const t_8 = stiffness;
      const t_9 = t_5.$stiffness;
      const t_10 = t_1[i_1];
      const t_11 = t_6[i_1];
      const t_12 = i_1 - 1;
      const t_13 = t_1[t_12];
      const t_14 = t_6[t_12];
      const t_15 = typeof t_10 === "number" ? t_10 : coerced(sweep_1, t_10, 536870916, "source.js:14");
      const t_16 = typeof t_13 === "number" ? t_13 : coerced(sweep_1, t_13, 536870916, "source.js:14");
      const t_17 = t_15 - t_16;
      const t_18 = (typeof t_11 === "number" ? t_11 : 0) - (typeof t_14 === "number" ? t_14 : 0);
      const t_19 = t_17 ** 2;
      const t_20 = 2 * t_17;
      const t_21 = t_18 === 0 || t_20 === 0 && t_18 === t_18 ? 0 : t_18 * t_20;
      const t_22 = typeof t_8 === "number" ? t_8 : coerced(sweep_1, t_8, 536870912, "source.js:14");
      const t_23 = typeof t_9 === "number" ? t_9 : 0;
      sum_1 = sum_1 + t_22 * t_19;
      i_1 = i_1 + 1;
      d_sum_1 = d_sum_1 + ((t_23 === 0 || t_19 === 0 && t_23 === t_23 ? 0 : t_23 * t_19) + (t_21 === 0 || t_22 === 0 && t_21 === t_21 ? 0 : t_21 * t_22));
    }
    return [sum_1, d_sum_1];
  },
  forward: (sweep_1, frame_1, d_frame_1) => {
    let numbers_1 = sweep_1.numbers, top_1 = sweep_1.top;
    let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
    noteInputs(sweep_1, frame_1, d_frame_1);
    const t_1 = frame_1[2];
    const t_2 = d_frame_1[2];
    const t_3 = typeof t_1 === "number" || typeof t_2 === "object" ? t_2 : knownShadow(sweep_1, t_1, "source.js:12");
    const t_4 = typeof _adSet_stiffness === "number" || false ? void 0 : knownShadow(sweep_1, _adSet_stiffness, "source.js:14");
    const t_5 = t_4 || noShadow();
    let sum_1 = 0, i_1 = 1;
    while (true) {
      const t_6 = t_1.length;
      if (!(i_1 < t_6)) break;
      const t_7 = stiffness;
      const t_8 = t_1[i_1];
      const t_9 = t_1[i_1 - 1];
      const t_10 = typeof t_8 === "number" ? t_8 : coerced(sweep_1, t_8, 536870916, "source.js:14");
      const t_11 = typeof t_9 === "number" ? t_9 : coerced(sweep_1, t_9, 536870916, "source.js:14");
      const t_12 = t_10 - t_11;
      const t_13 = t_12 ** 2;
      const t_14 = typeof t_7 === "number" ? t_7 : coerced(sweep_1, t_7, 536870912, "source.js:14");
      if (top_1 + 2 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 2);
      if ((count_1 & 65535) >= 65535) checkRoom(count_1);
      numbers_1[top_1] = t_13;
      numbers_1[top_1 + 1] = t_14 * (2 * t_12);
      objects_1[count_1] = t_5;
      top_1 += 2;
      count_1 += 1;
      sum_1 = sum_1 + t_14 * t_13;
      i_1 = i_1 + 1;
    }
    if (top_1 + 1 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 1);
    if ((count_1 & 65535) >= 65535) checkRoom(count_1);
    numbers_1[top_1] = i_1;
    objects_1[count_1] = t_3;
    top_1 += 1;
    count_1 += 1;
    sweep_1.top = top_1;
    sweep_1.count = count_1;
    return [sum_1, void 0];
  },
  reverse: (sweep_1, seed_1) => {
    let scratch_1 = 0;
    let numbers_1 = sweep_1.numbers, top_1 = sweep_1.top;
    let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
    top_1 -= 1;
    count_1 -= 1;
    const i_1 = (scratch_1 = numbers_1[top_1]) === (scratch_1 | 0) ? scratch_1 | 0 : scratch_1, t_1 = objects_1[count_1];
    const t_2 = t_1 || noShadow();
    let i_2 = i_1;
    while (i_2 > 1) {
      const t_3 = i_2 - 1;
      top_1 -= 2;
      count_1 -= 1;
      const t_4 = numbers_1[top_1], t_5 = numbers_1[top_1 + 1], t_6 = objects_1[count_1];
      const t_7 = t_3 - 1;
      const t_8 = seed_1 === 0 || t_5 === 0 && seed_1 === seed_1 ? 0 : seed_1 * t_5;
      typeof t_2[t_7] === "number" && (t_2[t_7] += -t_8);
      typeof t_2[t_3] === "number" && (t_2[t_3] += t_8);
      typeof t_6.$stiffness === "number" && (t_6.$stiffness += seed_1 === 0 || t_4 === 0 && seed_1 === seed_1 ? 0 : seed_1 * t_4);
      i_2 = t_3;
    }
    sweep_1.top = top_1;
    sweep_1.count = count_1;
  }
});
var _ad_squareInPlace_1 = /* @__PURE__ */ attach(squareInPlace, {
  format: 1,
  site: "source.js:24",
  tangent: (sweep_1, frame_1, d_frame_1) => {
    noteInputs(sweep_1, frame_1, d_frame_1);
    const t_1 = frame_1[2];
    const t_2 = d_frame_1[2];
    const t_3 = typeof t_1 === "number" || typeof t_2 === "object" ? t_2 : outsideShadow(sweep_1, t_1, "source.js:24");
    const t_4 = t_3 || noShadow();
    let i_1 = 0;
    while (true) {
      const t_5 = t_1.length;
      if (!(i_1 < t_5)) break;
      const t_6 = t_1[i_1];
      const t_7 = t_4[i_1];
      const t_8 = t_1[i_1];
      const t_9 = t_4[i_1];
      const t_10 = typeof t_6 === "number" ? t_6 : coerced(sweep_1, t_6, 805306372, "source.js:25");
      const t_11 = typeof t_7 === "number" ? t_7 : 0;
      const t_12 = typeof t_8 === "number" ? t_8 : coerced(sweep_1, t_8, 805306372, "source.js:25");
      const t_13 = typeof t_9 === "number" ? t_9 : 0;
      noteWrite(sweep_1, t_1, t_3, true, "source.js:25");
      t_1[i_1] = t_10 * t_12;
      t_4[i_1] = (t_11 === 0 || t_12 === 0 && t_11 === t_11 ? 0 : t_11 * t_12) + (t_13 === 0 || t_10 === 0 && t_13 === t_13 ? 0 : t_13 * t_10);
      i_1 = i_1 + 1;
    }
    return [void 0, 0];
  },
  forward: (sweep_1, frame_1, d_frame_1) => {
    let numbers_1 = sweep_1.numbers, top_1 = sweep_1.top;
    let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
    noteInputs(sweep_1, frame_1, d_frame_1);
    const t_1 = frame_1[2];
    const t_2 = d_frame_1[2];
    const t_3 = typeof t_1 === "number" || typeof t_2 === "object" ? t_2 : outsideShadow(sweep_1, t_1, "source.js:24");
    const t_4 = t_3 || noShadow();
    let i_1 = 0;
    while (true) {
      const t_5 = t_1.length;
      if (!(i_1 < t_5)) break;
      const t_6 = t_1[i_1];
      const t_7 = t_1[i_1];
      const t_8 = typeof t_6 === "number" ? t_6 : coerced(sweep_1, t_6, 805306372, "source.js:25");
      const t_9 = typeof t_7 === "number" ? t_7 : coerced(sweep_1, t_7, 805306372, "source.js:25");
      noteWrite(sweep_1, t_1, t_3, true, "source.js:25");
      t_1[i_1] = t_8 * t_9;
      t_4[i_1] = -0;
      if (top_1 + 2 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 2);
      numbers_1[top_1] = t_8;
      numbers_1[top_1 + 1] = t_9;
      top_1 += 2;
      i_1 = i_1 + 1;
    }
    if (top_1 + 1 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 1);
    if ((count_1 & 65535) >= 65535) checkRoom(count_1);
    numbers_1[top_1] = i_1;
    objects_1[count_1] = t_3;
    top_1 += 1;
    count_1 += 1;
    sweep_1.top = top_1;
    sweep_1.count = count_1;
    return [void 0, void 0];
  },
  reverse: (sweep_1, seed_1) => {
    let scratch_1 = 0;
    let numbers_1 = sweep_1.numbers, top_1 = sweep_1.top;
    let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
    top_1 -= 1;
    count_1 -= 1;
    const i_1 = (scratch_1 = numbers_1[top_1]) === (scratch_1 | 0) ? scratch_1 | 0 : scratch_1, t_1 = objects_1[count_1];
    const t_2 = t_1 || noShadow();
    let i_2 = i_1;
    while (i_2 > 0) {
      const t_3 = i_2 - 1;
      top_1 -= 2;
      const t_4 = numbers_1[top_1], t_5 = numbers_1[top_1 + 1];
      const t_6 = typeof t_2[t_3] === "number" ? t_2[t_3] : 0;
      t_2[t_3] = 0;
      typeof t_2[t_3] === "number" && (t_2[t_3] += t_6 === 0 || t_4 === 0 && t_6 === t_6 ? 0 : t_6 * t_4);
      typeof t_2[t_3] === "number" && (t_2[t_3] += t_6 === 0 || t_5 === 0 && t_6 === t_6 ? 0 : t_6 * t_5);
      i_2 = t_3;
    }
    sweep_1.top = top_1;
    sweep_1.count = count_1;
  }
});
var _ad_twice_1 = /* @__PURE__ */ attach(twice, {
  format: 1,
  site: "source.js:29",
  tangent: (sweep_1, frame_1, d_frame_1) => {
    noteInputs(sweep_1, frame_1, d_frame_1);
    const t_1 = frame_1[2];
    const t_2 = d_frame_1[2];
    const t_3 = typeof t_1 === "number" || typeof t_2 === "object" ? t_2 : outsideShadow(sweep_1, t_1, "source.js:29");
    const t_4 = frame_1[3];
    const t_5 = d_frame_1[3];
    const t_6 = typeof t_4 === "number" || typeof t_5 === "object" ? t_5 : outsideShadow(sweep_1, t_4, "source.js:29");
    const t_7 = t_1 === energy;
    let t_8 = 0, t_9 = 0;
    if (t_7) {
      const t_10 = typeof _adSet_stiffness === "number" || false ? void 0 : outsideShadow(sweep_1, _adSet_stiffness, "source.js:14");
      const t_11 = t_10 || noShadow();
      const t_12 = t_6 || noShadow();
      let sum_1 = 0, i_1 = 1, d_sum_1 = 0;
      while (true) {
        const t_13 = t_4.length;
        if (!(i_1 < t_13)) break;
        const t_14 = stiffness;
        const t_15 = t_11.$stiffness;
        const t_16 = t_4[i_1];
        const t_17 = t_12[i_1];
        const t_18 = i_1 - 1;
        const t_19 = t_4[t_18];
        const t_20 = t_12[t_18];
        const t_21 = typeof t_16 === "number" ? t_16 : coerced(sweep_1, t_16, 671088648, "source.js:14");
        const t_22 = typeof t_19 === "number" ? t_19 : coerced(sweep_1, t_19, 671088648, "source.js:14");
        const t_23 = t_21 - t_22;
        const t_24 = (typeof t_17 === "number" ? t_17 : 0) - (typeof t_20 === "number" ? t_20 : 0);
        const t_25 = t_23 ** 2;
        const t_26 = 2 * t_23;
        const t_27 = t_24 === 0 || t_26 === 0 && t_24 === t_24 ? 0 : t_24 * t_26;
        const t_28 = typeof t_14 === "number" ? t_14 : coerced(sweep_1, t_14, 671088640, "source.js:14");
        const t_29 = typeof t_15 === "number" ? t_15 : 0;
        sum_1 = sum_1 + t_28 * t_25;
        i_1 = i_1 + 1;
        d_sum_1 = d_sum_1 + ((t_29 === 0 || t_25 === 0 && t_29 === t_29 ? 0 : t_29 * t_25) + (t_27 === 0 || t_28 === 0 && t_27 === t_27 ? 0 : t_27 * t_28));
      }
      t_8 = sum_1;
      t_9 = d_sum_1;
    } else {
      if (t_1 === Math.round) {
        t_8 = Math.round(t_4);
        t_9 = 0;
      } else {
        const t_30 = [t_1, void 0, t_4];
        const t_31 = [t_3 ?? 0, void 0, t_6 ?? 0];
        const t_32 = [671088652, 0, 671088652];
        const t_33 = {
          site: "source.js:30",
          name: "f",
          guarded: t_32
        };
        const t_34 = callTangent(sweep_1, t_30, t_31, t_33);
        const t_35 = t_34[0];
        const t_36 = t_34[1];
        const t_37 = typeof t_35 === "number" || typeof t_36 === "object" ? t_36 : outsideShadow(sweep_1, t_35, "source.js:30");
        t_8 = t_35;
        t_9 = t_37;
      }
    }
    let t_38 = 0, t_39 = 0;
    if (t_7) {
      const t_40 = typeof _adSet_stiffness === "number" || false ? void 0 : outsideShadow(sweep_1, _adSet_stiffness, "source.js:14");
      const t_41 = t_40 || noShadow();
      const t_42 = t_9 || noShadow();
      let sum_2 = 0, i_2 = 1, d_sum_2 = 0;
      while (true) {
        const t_43 = t_8.length;
        if (!(i_2 < t_43)) break;
        const t_44 = stiffness;
        const t_45 = t_41.$stiffness;
        const t_46 = t_8[i_2];
        const t_47 = t_42[i_2];
        const t_48 = i_2 - 1;
        const t_49 = t_8[t_48];
        const t_50 = t_42[t_48];
        const t_51 = typeof t_46 === "number" ? t_46 : coerced(sweep_1, t_46, 671088652, "source.js:14");
        const t_52 = typeof t_49 === "number" ? t_49 : coerced(sweep_1, t_49, 671088652, "source.js:14");
        const t_53 = t_51 - t_52;
        const t_54 = (typeof t_47 === "number" ? t_47 : 0) - (typeof t_50 === "number" ? t_50 : 0);
        const t_55 = t_53 ** 2;
        const t_56 = 2 * t_53;
        const t_57 = t_54 === 0 || t_56 === 0 && t_54 === t_54 ? 0 : t_54 * t_56;
        const t_58 = typeof t_44 === "number" ? t_44 : coerced(sweep_1, t_44, 671088640, "source.js:14");
        const t_59 = typeof t_45 === "number" ? t_45 : 0;
        sum_2 = sum_2 + t_58 * t_55;
        i_2 = i_2 + 1;
        d_sum_2 = d_sum_2 + ((t_59 === 0 || t_55 === 0 && t_59 === t_59 ? 0 : t_59 * t_55) + (t_57 === 0 || t_58 === 0 && t_57 === t_57 ? 0 : t_57 * t_58));
      }
      t_38 = sum_2;
      t_39 = d_sum_2;
    } else {
      if (t_1 === Math.round) {
        t_38 = Math.round(t_8);
        t_39 = 0;
      } else {
        const t_60 = [t_1, void 0, t_8];
        const t_61 = [t_3 ?? 0, void 0, t_9 ?? 0];
        const t_62 = [671088652, 0, 939524108];
        const t_63 = {
          site: "source.js:30",
          name: "f",
          guarded: t_62
        };
        const t_64 = callTangent(sweep_1, t_60, t_61, t_63);
        const t_65 = t_64[0];
        const t_66 = t_64[1];
        const t_67 = typeof t_65 === "number" || typeof t_66 === "object" ? t_66 : outsideShadow(sweep_1, t_65, "source.js:30");
        t_38 = t_65;
        t_39 = t_67;
      }
    }
    return [t_38, t_39];
  },
  forward: (sweep_1, frame_1, d_frame_1) => {
    let numbers_1 = sweep_1.numbers, top_1 = sweep_1.top;
    let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
    noteInputs(sweep_1, frame_1, d_frame_1);
    const t_1 = frame_1[2];
    const t_2 = d_frame_1[2];
    const t_3 = typeof t_1 === "number" || typeof t_2 === "object" ? t_2 : outsideShadow(sweep_1, t_1, "source.js:29");
    const t_4 = frame_1[3];
    const t_5 = d_frame_1[3];
    const t_6 = typeof t_4 === "number" || typeof t_5 === "object" ? t_5 : outsideShadow(sweep_1, t_4, "source.js:29");
    const t_7 = t_1 === energy;
    let t_8 = 0, t_9 = 0;
    if (t_7) {
      const t_10 = typeof _adSet_stiffness === "number" || false ? void 0 : outsideShadow(sweep_1, _adSet_stiffness, "source.js:14");
      const t_11 = t_10 || noShadow();
      let sum_1 = 0, i_1 = 1;
      while (true) {
        const t_12 = t_4.length;
        if (!(i_1 < t_12)) break;
        const t_13 = stiffness;
        const t_14 = t_4[i_1];
        const t_15 = t_4[i_1 - 1];
        const t_16 = typeof t_14 === "number" ? t_14 : coerced(sweep_1, t_14, 671088648, "source.js:14");
        const t_17 = typeof t_15 === "number" ? t_15 : coerced(sweep_1, t_15, 671088648, "source.js:14");
        const t_18 = t_16 - t_17;
        const t_19 = t_18 ** 2;
        const t_20 = typeof t_13 === "number" ? t_13 : coerced(sweep_1, t_13, 671088640, "source.js:14");
        if (top_1 + 2 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 2);
        if ((count_1 & 65535) >= 65535) checkRoom(count_1);
        numbers_1[top_1] = t_19;
        numbers_1[top_1 + 1] = t_20 * (2 * t_18);
        objects_1[count_1] = t_11;
        top_1 += 2;
        count_1 += 1;
        sum_1 = sum_1 + t_20 * t_19;
        i_1 = i_1 + 1;
      }
      if (top_1 + 1 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 1);
      numbers_1[top_1] = i_1;
      top_1 += 1;
      t_8 = sum_1;
      t_9 = void 0;
    } else {
      if (t_1 === Math.round) {
        t_8 = Math.round(t_4);
        t_9 = void 0;
      } else {
        const t_21 = [t_1, void 0, t_4];
        const t_22 = [typeof t_3 === "object" ? t_3 : -0, void 0, typeof t_6 === "object" ? t_6 : -0];
        const t_23 = keep(sweep_1, t_22);
        const t_24 = [671088652, 0, 671088652];
        const t_25 = {
          site: "source.js:30",
          name: "f",
          guarded: t_24
        };
        sweep_1.top = top_1;
        sweep_1.count = count_1;
        const t_26 = callForward(sweep_1, t_21, t_23, t_25);
        numbers_1 = sweep_1.numbers;
        top_1 = sweep_1.top;
        count_1 = sweep_1.count;
        const t_27 = t_26[0];
        const t_28 = t_26[1];
        const t_29 = typeof t_27 === "number" || typeof t_28 === "object" ? t_28 : outsideShadow(sweep_1, t_27, "source.js:30");
        if ((count_1 & 65535) >= 65535) checkRoom(count_1);
        objects_1[count_1] = t_23;
        count_1 += 1;
        t_8 = t_27;
        t_9 = t_29;
      }
    }
    let t_30 = 0, t_31 = 0;
    if (t_7) {
      const t_32 = typeof _adSet_stiffness === "number" || false ? void 0 : outsideShadow(sweep_1, _adSet_stiffness, "source.js:14");
      const t_33 = t_32 || noShadow();
      let sum_2 = 0, i_2 = 1;
      while (true) {
        const t_34 = t_8.length;
        if (!(i_2 < t_34)) break;
        const t_35 = stiffness;
        const t_36 = t_8[i_2];
        const t_37 = t_8[i_2 - 1];
        const t_38 = typeof t_36 === "number" ? t_36 : coerced(sweep_1, t_36, 671088652, "source.js:14");
        const t_39 = typeof t_37 === "number" ? t_37 : coerced(sweep_1, t_37, 671088652, "source.js:14");
        const t_40 = t_38 - t_39;
        const t_41 = t_40 ** 2;
        const t_42 = typeof t_35 === "number" ? t_35 : coerced(sweep_1, t_35, 671088640, "source.js:14");
        if (top_1 + 2 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 2);
        if ((count_1 & 65535) >= 65535) checkRoom(count_1);
        numbers_1[top_1] = t_41;
        numbers_1[top_1 + 1] = t_42 * (2 * t_40);
        objects_1[count_1] = t_33;
        top_1 += 2;
        count_1 += 1;
        sum_2 = sum_2 + t_42 * t_41;
        i_2 = i_2 + 1;
      }
      if (top_1 + 1 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 1);
      numbers_1[top_1] = i_2;
      top_1 += 1;
      t_30 = sum_2;
      t_31 = void 0;
    } else {
      if (t_1 === Math.round) {
        t_30 = Math.round(t_8);
        t_31 = void 0;
      } else {
        const t_43 = [t_1, void 0, t_8];
        const t_44 = [typeof t_3 === "object" ? t_3 : -0, void 0, typeof t_9 === "object" ? t_9 : -0];
        const t_45 = keep(sweep_1, t_44);
        const t_46 = [671088652, 0, 939524108];
        const t_47 = {
          site: "source.js:30",
          name: "f",
          guarded: t_46
        };
        sweep_1.top = top_1;
        sweep_1.count = count_1;
        const t_48 = callForward(sweep_1, t_43, t_45, t_47);
        numbers_1 = sweep_1.numbers;
        top_1 = sweep_1.top;
        count_1 = sweep_1.count;
        const t_49 = t_48[0];
        const t_50 = t_48[1];
        const t_51 = typeof t_49 === "number" || typeof t_50 === "object" ? t_50 : outsideShadow(sweep_1, t_49, "source.js:30");
        if ((count_1 & 65535) >= 65535) checkRoom(count_1);
        objects_1[count_1] = t_45;
        count_1 += 1;
        t_30 = t_49;
        t_31 = t_51;
      }
    }
    if ((count_1 & 65535) >= 65532) checkRoom(count_1);
    objects_1[count_1] = t_9;
    objects_1[count_1 + 1] = t_1;
    objects_1[count_1 + 2] = t_6;
    objects_1[count_1 + 3] = d_frame_1;
    count_1 += 4;
    sweep_1.top = top_1;
    sweep_1.count = count_1;
    return [t_30, t_31];
  },
  reverse: (sweep_1, seed_1) => {
    let scratch_1 = 0;
    let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
    let numbers_1 = sweep_1.numbers, top_1 = sweep_1.top;
    count_1 -= 4;
    const t_1 = objects_1[count_1], t_2 = objects_1[count_1 + 1], t_3 = objects_1[count_1 + 2], d_frame_1 = objects_1[count_1 + 3];
    const t_4 = t_2 === energy;
    let t_5 = 0, t_6 = 0;
    if (t_4) {
      top_1 -= 1;
      const i_1 = (scratch_1 = numbers_1[top_1]) === (scratch_1 | 0) ? scratch_1 | 0 : scratch_1;
      const t_7 = t_1 || noShadow();
      let i_2 = i_1;
      while (i_2 > 1) {
        const t_8 = i_2 - 1;
        top_1 -= 2;
        count_1 -= 1;
        const t_9 = numbers_1[top_1], t_10 = numbers_1[top_1 + 1], t_11 = objects_1[count_1];
        const t_12 = t_8 - 1;
        const t_13 = seed_1 === 0 || t_10 === 0 && seed_1 === seed_1 ? 0 : seed_1 * t_10;
        typeof t_7[t_12] === "number" && (t_7[t_12] += -t_13);
        typeof t_7[t_8] === "number" && (t_7[t_8] += t_13);
        typeof t_11.$stiffness === "number" && (t_11.$stiffness += seed_1 === 0 || t_9 === 0 && seed_1 === seed_1 ? 0 : seed_1 * t_9);
        i_2 = t_8;
      }
      t_5 = 0;
      t_6 = 0;
    } else {
      if (t_2 === Math.round) {
        t_5 = 0;
        t_6 = 0;
      } else {
        count_1 -= 1;
        const t_14 = objects_1[count_1];
        sweep_1.count = count_1;
        sweep_1.top = top_1;
        callReverse(sweep_1, seed_1);
        count_1 = sweep_1.count;
        numbers_1 = sweep_1.numbers;
        top_1 = sweep_1.top;
        const t_15 = typeof t_14[0] === "number" ? t_14[0] : 0;
        const t_16 = typeof t_14[2] === "number" ? t_14[2] : 0;
        t_5 = t_15;
        t_6 = t_16;
      }
    }
    let t_17 = 0, t_18 = 0;
    if (t_4) {
      top_1 -= 1;
      const i_3 = (scratch_1 = numbers_1[top_1]) === (scratch_1 | 0) ? scratch_1 | 0 : scratch_1;
      const t_19 = t_3 || noShadow();
      let i_4 = i_3;
      while (i_4 > 1) {
        const t_20 = i_4 - 1;
        top_1 -= 2;
        count_1 -= 1;
        const t_21 = numbers_1[top_1], t_22 = numbers_1[top_1 + 1], t_23 = objects_1[count_1];
        const t_24 = t_20 - 1;
        const t_25 = t_6 === 0 || t_22 === 0 && t_6 === t_6 ? 0 : t_6 * t_22;
        typeof t_19[t_24] === "number" && (t_19[t_24] += -t_25);
        typeof t_19[t_20] === "number" && (t_19[t_20] += t_25);
        typeof t_23.$stiffness === "number" && (t_23.$stiffness += t_6 === 0 || t_21 === 0 && t_6 === t_6 ? 0 : t_6 * t_21);
        i_4 = t_20;
      }
      t_17 = 0;
      t_18 = 0;
    } else {
      if (t_2 === Math.round) {
        t_17 = 0;
        t_18 = 0;
      } else {
        count_1 -= 1;
        const t_26 = objects_1[count_1];
        sweep_1.count = count_1;
        sweep_1.top = top_1;
        callReverse(sweep_1, t_6);
        count_1 = sweep_1.count;
        numbers_1 = sweep_1.numbers;
        top_1 = sweep_1.top;
        const t_27 = typeof t_26[0] === "number" ? t_26[0] : 0;
        const t_28 = typeof t_26[2] === "number" ? t_26[2] : 0;
        t_17 = t_27;
        t_18 = t_28;
      }
    }
    typeof d_frame_1[3] === "number" && (d_frame_1[3] += t_18);
    typeof d_frame_1[2] === "number" && (d_frame_1[2] += t_5 + t_17);
    sweep_1.count = count_1;
    sweep_1.top = top_1;
  }
});
var _ad_compound_1 = /* @__PURE__ */ attach(compound, {
  format: 1,
  site: "source.js:34",
  readOnly: true,
  repeatable: true,
  tangent: (sweep_1, frame_1, d_frame_1) => {
    noteInputs(sweep_1, frame_1, d_frame_1);
    const t_1 = frame_1[2];
    const t_2 = d_frame_1[2];
    const t_3 = frame_1[3];
    let t_4 = 1, i_1 = 0, t_5 = 0;
    while (i_1 < t_3) {
      const t_6 = typeof t_1 === "number" ? t_1 : coerced(sweep_1, t_1, 536870916, "source.js:37");
      const t_7 = typeof t_2 === "number" ? t_2 : 0;
      const next_1 = (t_5 === 0 || t_6 === 0 && t_5 === t_5 ? 0 : t_5 * t_6) + (t_7 === 0 || t_4 === 0 && t_7 === t_7 ? 0 : t_7 * t_4);
      t_4 = t_4 * t_6;
      i_1 = i_1 + 1;
      t_5 = next_1;
    }
    return [t_4, t_5];
  },
  forward: (sweep_1, frame_1, d_frame_1) => {
    let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
    noteInputs(sweep_1, frame_1, d_frame_1);
    const t_1 = frame_1[2];
    const t_2 = frame_1[3];
    const t_3 = [1, 0];
    const t_4 = [];
    const t_5 = enterRegion(sweep_1, t_3, t_4);
    let t_6 = 1, i_1 = 0, trips_1 = 0;
    while (i_1 < t_2) {
      const t_7 = typeof t_1 === "number" ? t_1 : coerced(sweep_1, t_1, 536870916, "source.js:37");
      t_6 = t_6 * t_7;
      i_1 = i_1 + 1;
      trips_1 = trips_1 + 1;
    }
    const t_8 = [];
    leaveRegion(sweep_1, t_5, trips_1, t_8);
    if ((count_1 & 65535) >= 65533) checkRoom(count_1);
    objects_1[count_1] = t_5;
    objects_1[count_1 + 1] = t_1;
    objects_1[count_1 + 2] = d_frame_1;
    count_1 += 3;
    sweep_1.count = count_1;
    return [t_6, void 0];
  },
  reverse: (sweep_1, seed_1) => {
    let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
    count_1 -= 3;
    const t_1 = objects_1[count_1], t_2 = objects_1[count_1 + 1], d_frame_1 = objects_1[count_1 + 2];
    let t_3 = seed_1, t_4 = 0;
    while (true) {
      sweep_1.count = count_1;
      const t_5 = nextStep(sweep_1, t_1, 2);
      count_1 = sweep_1.count;
      if (!t_5) break;
      const t_6 = t_1.advance;
      let t_14 = 0, t_15 = 0;
      if (t_6) {
        const t_7 = t_1.state;
        const t_8 = t_7[0];
        const i_1 = t_7[1];
        let t_9 = t_8, i_2 = i_1, done_1 = 0;
        while (done_1 < t_6) {
          t_9 = t_9 * +t_2;
          i_2 = i_2 + 1;
          done_1 = done_1 + 1;
        }
        const t_10 = [t_9, i_2];
        t_1.state = t_10;
        t_14 = t_3;
        t_15 = t_4;
      } else {
        const t_11 = t_1.state;
        const t_12 = t_11[0];
        const t_13 = +t_2;
        t_14 = t_3 === 0 || t_13 === 0 && t_3 === t_3 ? 0 : t_3 * t_13;
        t_15 = t_4 + (t_3 === 0 || t_12 === 0 && t_3 === t_3 ? 0 : t_3 * t_12);
      }
      t_3 = t_14;
      t_4 = t_15;
    }
    typeof d_frame_1[2] === "number" && (d_frame_1[2] += t_4);
    sweep_1.count = count_1;
  }
});
let stiffness = 1;
function setStiffness(k) {
  stiffness = k;
}
function energy(x) {
  if (typeof _ad_energy_1 === "symbol") throw 0;
  let sum = 0;
  for (let i = 1; i < x.length; i++) sum += stiffness * (x[i] - x[i - 1]) ** 2;
  return sum;
}
const force = /* @__PURE__ */ linkGrad({
  format: 1,
  site: "source.js:12",
  readOnly: true,
  repeatable: true,
  stateless: true,
  gradient: (sweep_1, frame_1, d_frame_1) => {
    const t_1 = frame_1[2];
    const t_2 = d_frame_1[2];
    const t_3 = t_2 || noShadow();
    let sum_1 = 0, i_1 = 1;
    while (true) {
      const t_4 = t_1.length;
      if (!(i_1 < t_4)) break;
      const t_5 = stiffness;
      const t_6 = t_1[i_1];
      const t_7 = i_1 - 1;
      const t_8 = t_1[t_7];
      const t_9 = typeof t_6 === "number" ? t_6 : coerced(sweep_1, t_6, 4, "source.js:14");
      const t_10 = typeof t_8 === "number" ? t_8 : coerced(sweep_1, t_8, 4, "source.js:14");
      const t_11 = t_9 - t_10;
      const t_12 = +t_5;
      const t_13 = t_12 * (2 * t_11);
      typeof t_3[t_7] === "number" && (t_3[t_7] += -t_13);
      typeof t_3[i_1] === "number" && (t_3[i_1] += t_13);
      sum_1 = sum_1 + t_12 * t_11 ** 2;
      i_1 = i_1 + 1;
    }
    return sum_1;
  }
}, 0);
const products = /* @__PURE__ */ attach(({
  scale,
  items
}) => items.map((item) => scale * item), {
  format: 1,
  site: "source.js:21",
  readOnly: true,
  repeatable: true,
  tangent: (sweep_1, frame_1, d_frame_1) => {
    noteInputs(sweep_1, frame_1, d_frame_1);
    const t_1 = frame_1[2];
    const t_2 = d_frame_1[2];
    const t_3 = typeof t_1 === "number" || typeof t_2 === "object" ? t_2 : knownShadow(sweep_1, t_1, "source.js:21");
    const scale_1 = t_1.scale;
    const t_4 = t_3 || noShadow();
    const t_5 = t_4.scale;
    const items_1 = t_1.items;
    const t_6 = t_4.items;
    const d_items_1 = typeof items_1 === "number" || typeof t_6 === "object" ? t_6 : knownShadow(sweep_1, items_1, "source.js:21");
    const t_7 = items_1.map;
    const t_8 = d_items_1 || noShadow();
    const t_9 = t_7 === Array.prototype.map;
    const t_10 = t_9 ? t_9 : t_7 === Float64Array.prototype.map;
    if (!t_10) {
      const t_11 = unknownMethod("source.js:21", "items.map");
      throw t_11;
    }
    const n_1 = items_1.length;
    const out_1 = items_1.constructor === Array ? new Array(n_1) : arrayLike(items_1, n_1);
    const d_out_1 = Array.isArray(out_1) ? keep(sweep_1, new Array(out_1.length)) : shadowLike(sweep_1, out_1, "source.js:21");
    let i_1 = 0;
    while (i_1 < n_1) {
      const element_1 = items_1[i_1];
      const t_12 = t_8[i_1];
      const t_13 = element_1 !== void 0;
      const t_14 = t_13 ? t_13 : i_1 in items_1;
      if (t_14) {
        const scale_2 = typeof scale_1 === "number" ? scale_1 : coerced(sweep_1, scale_1, 536870916, "source.js:21");
        const d_scale_1 = typeof t_5 === "number" ? t_5 : 0;
        const element_2 = typeof element_1 === "number" ? element_1 : coerced(sweep_1, element_1, 536870916, "source.js:21");
        const d_element_1 = typeof t_12 === "number" ? t_12 : 0;
        out_1[i_1] = scale_2 * element_2;
        d_out_1[i_1] = (d_scale_1 === 0 || element_2 === 0 && d_scale_1 === d_scale_1 ? 0 : d_scale_1 * element_2) + (d_element_1 === 0 || scale_2 === 0 && d_element_1 === d_element_1 ? 0 : d_element_1 * scale_2);
      }
      i_1 = i_1 + 1;
    }
    return [out_1, d_out_1];
  },
  forward: (sweep_1, frame_1, d_frame_1) => {
    let numbers_1 = sweep_1.numbers, top_1 = sweep_1.top;
    let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
    noteInputs(sweep_1, frame_1, d_frame_1);
    const t_1 = frame_1[2];
    const t_2 = d_frame_1[2];
    const t_3 = typeof t_1 === "number" || typeof t_2 === "object" ? t_2 : knownShadow(sweep_1, t_1, "source.js:21");
    const scale_1 = t_1.scale;
    const t_4 = t_3 || noShadow();
    const items_1 = t_1.items;
    const t_5 = t_4.items;
    const d_items_1 = typeof items_1 === "number" || typeof t_5 === "object" ? t_5 : knownShadow(sweep_1, items_1, "source.js:21");
    const t_6 = items_1.map;
    const t_7 = t_6 === Array.prototype.map;
    const t_8 = t_7 ? t_7 : t_6 === Float64Array.prototype.map;
    if (!t_8) {
      const t_9 = unknownMethod("source.js:21", "items.map");
      throw t_9;
    }
    const n_1 = items_1.length;
    const out_1 = items_1.constructor === Array ? new Array(n_1) : arrayLike(items_1, n_1);
    const d_out_1 = Array.isArray(out_1) ? keep(sweep_1, new Array(out_1.length)) : shadowLike(sweep_1, out_1, "source.js:21");
    let i_1 = 0;
    while (i_1 < n_1) {
      const element_1 = items_1[i_1];
      const t_10 = element_1 !== void 0;
      const t_11 = t_10 ? t_10 : i_1 in items_1;
      if (t_11) {
        const scale_2 = typeof scale_1 === "number" ? scale_1 : coerced(sweep_1, scale_1, 536870916, "source.js:21");
        const element_2 = typeof element_1 === "number" ? element_1 : coerced(sweep_1, element_1, 536870916, "source.js:21");
        out_1[i_1] = scale_2 * element_2;
        d_out_1[i_1] = -0;
      }
      if (top_1 + 1 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 1);
      if ((count_1 & 65535) >= 65535) checkRoom(count_1);
      numbers_1[top_1] = t_11 ? 1 : 0;
      objects_1[count_1] = element_1;
      top_1 += 1;
      count_1 += 1;
      i_1 = i_1 + 1;
    }
    if (top_1 + 1 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 1);
    if ((count_1 & 65535) >= 65535) checkRoom(count_1);
    numbers_1[top_1] = i_1;
    objects_1[count_1] = d_out_1;
    top_1 += 1;
    count_1 += 1;
    if (top_1 + 1 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 1);
    if ((count_1 & 65535) >= 65533) checkRoom(count_1);
    numbers_1[top_1] = t_8 ? 1 : 0;
    objects_1[count_1] = d_items_1;
    objects_1[count_1 + 1] = scale_1;
    objects_1[count_1 + 2] = t_4;
    top_1 += 1;
    count_1 += 3;
    sweep_1.top = top_1;
    sweep_1.count = count_1;
    return [out_1, d_out_1];
  },
  reverse: (sweep_1, seed_1) => {
    let scratch_1 = 0;
    let numbers_1 = sweep_1.numbers, top_1 = sweep_1.top;
    let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
    top_1 -= 1;
    count_1 -= 3;
    const t_1 = numbers_1[top_1] !== 0, d_items_1 = objects_1[count_1], scale_1 = objects_1[count_1 + 1], t_2 = objects_1[count_1 + 2];
    let d_scale_3 = 0;
    if (t_1) {
      top_1 -= 1;
      count_1 -= 1;
      const i_1 = (scratch_1 = numbers_1[top_1]) === (scratch_1 | 0) ? scratch_1 | 0 : scratch_1, d_out_1 = objects_1[count_1];
      const t_3 = d_items_1 || noShadow();
      let d_scale_1 = 0, i_2 = i_1;
      while (i_2 > 0) {
        const t_4 = i_2 - 1;
        top_1 -= 1;
        count_1 -= 1;
        const t_5 = numbers_1[top_1] !== 0, element_1 = objects_1[count_1];
        let d_element_1 = 0, d_scale_2 = 0;
        if (t_5) {
          const scale_2 = +scale_1;
          const element_2 = +element_1;
          const t_6 = typeof d_out_1[t_4] === "number" ? d_out_1[t_4] : 0;
          d_out_1[t_4] = 0;
          d_element_1 = t_6 === 0 || scale_2 === 0 && t_6 === t_6 ? 0 : t_6 * scale_2;
          d_scale_2 = t_6 === 0 || element_2 === 0 && t_6 === t_6 ? 0 : t_6 * element_2;
        } else {
          d_element_1 = 0;
          d_scale_2 = 0;
        }
        typeof t_3[t_4] === "number" && (t_3[t_4] += d_element_1);
        d_scale_1 = d_scale_1 + d_scale_2;
        i_2 = t_4;
      }
      d_scale_3 = d_scale_1;
    } else {
      d_scale_3 = 0;
    }
    typeof t_2.scale === "number" && (t_2.scale += d_scale_3);
    sweep_1.top = top_1;
    sweep_1.count = count_1;
  }
}, "products");
function squareInPlace(values) {
  if (typeof _ad_squareInPlace_1 === "symbol") throw 0;
  for (let i = 0; i < values.length; i++) values[i] *= values[i];
}
function twice(f, x) {
  if (typeof _ad_twice_1 === "symbol") throw 0;
  return f(f(x));
}
function compound(rate, steps) {
  if (typeof _ad_compound_1 === "symbol") throw 0;
  const state = [1];
  for (let i = 0; i < steps; i++) state[0] *= rate;
  return state[0];
}
class Spring {
  static #_ad_method_1 = /* @__PURE__ */ (() => attachMethod(this.prototype, "energy", {
    format: 1,
    site: "source.js:49",
    readOnly: true,
    repeatable: true,
    tangent: (sweep_1, frame_1, d_frame_1) => {
      noteInputs(sweep_1, frame_1, d_frame_1);
      const t_1 = frame_1[1];
      const t_2 = d_frame_1[1];
      const t_3 = typeof t_1 === "number" || typeof t_2 === "object" ? t_2 : knownShadow(sweep_1, t_1, "source.js:49");
      const t_4 = frame_1[2];
      const t_5 = d_frame_1[2];
      const t_6 = Spring._ad_get_rest(t_1);
      const t_7 = (t_3 || noShadow())["#Spring#rest"];
      const t_8 = typeof t_4 === "number" ? t_4 : coerced(sweep_1, t_4, 536870916, "source.js:50");
      const t_9 = typeof t_6 === "number" ? t_6 : coerced(sweep_1, t_6, 536870914, "source.js:50");
      const t_10 = t_8 - t_9;
      const t_11 = (typeof t_5 === "number" ? t_5 : 0) - (typeof t_7 === "number" ? t_7 : 0);
      const t_12 = 2 * t_10;
      return [t_10 ** 2, t_11 === 0 || t_12 === 0 && t_11 === t_11 ? 0 : t_11 * t_12];
    },
    forward: (sweep_1, frame_1, d_frame_1) => {
      let numbers_1 = sweep_1.numbers, top_1 = sweep_1.top;
      let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
      noteInputs(sweep_1, frame_1, d_frame_1);
      const t_1 = frame_1[1];
      const t_2 = d_frame_1[1];
      const t_3 = typeof t_1 === "number" || typeof t_2 === "object" ? t_2 : knownShadow(sweep_1, t_1, "source.js:49");
      const t_4 = frame_1[2];
      const t_5 = Spring._ad_get_rest(t_1);
      const t_6 = typeof t_4 === "number" ? t_4 : coerced(sweep_1, t_4, 536870916, "source.js:50");
      const t_7 = typeof t_5 === "number" ? t_5 : coerced(sweep_1, t_5, 536870914, "source.js:50");
      const t_8 = t_6 - t_7;
      if (top_1 + 1 > numbers_1.length) numbers_1 = grow(sweep_1, top_1 + 1);
      if ((count_1 & 65535) >= 65534) checkRoom(count_1);
      numbers_1[top_1] = 2 * t_8;
      objects_1[count_1] = t_3 || noShadow();
      objects_1[count_1 + 1] = d_frame_1;
      top_1 += 1;
      count_1 += 2;
      sweep_1.top = top_1;
      sweep_1.count = count_1;
      return [t_8 ** 2, void 0];
    },
    reverse: (sweep_1, seed_1) => {
      let numbers_1 = sweep_1.numbers, top_1 = sweep_1.top;
      let objects_1 = sweep_1.objects, count_1 = sweep_1.count;
      top_1 -= 1;
      count_1 -= 2;
      const t_1 = numbers_1[top_1], t_2 = objects_1[count_1], d_frame_1 = objects_1[count_1 + 1];
      const t_3 = seed_1 === 0 || t_1 === 0 && seed_1 === seed_1 ? 0 : seed_1 * t_1;
      typeof t_2["#Spring#rest"] === "number" && (t_2["#Spring#rest"] += -t_3);
      typeof d_frame_1[2] === "number" && (d_frame_1[2] += t_3);
      sweep_1.top = top_1;
      sweep_1.count = count_1;
    }
  }))();
  #rest;
  constructor(rest) {
    if (blank.active) {
      return;
    }
    this.#rest = rest;
  }
  /* @differentiable */
  energy(length) {
    return (length - this.#rest) ** 2;
  }
  static _ad_get_rest(o) {
    return o.#rest;
  }
  static _ad_set_rest(o, v) {
    o.#rest = v;
  }
}
const round = withRule(Math.round, {
  partials: () => [1]
});
function _adSet_stiffness(_ad) {
  stiffness = _ad;
}
export {
  Spring,
  _adSet_stiffness,
  stiffness as _ad_stiffness,
  compound,
  energy,
  force,
  products,
  round,
  setStiffness,
  squareInPlace,
  twice
};
